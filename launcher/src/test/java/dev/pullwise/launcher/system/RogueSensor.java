package dev.pullwise.launcher.system;

import dev.pullwise.proto.Ack;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Slot;
import dev.pullwise.proto.Status;
import dev.pullwise.proto.Welcome;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;

/** A sensing agent on plain sockets that follows the protocol but for one thing. */
final class RogueSensor implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 2, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final int version;
  private final UnaryOperator<Slot.Builder> mischief;

  /**
   * With version 0 it never answers Hello. The mischief changes its answers, or withholds them with
   * null.
   */
  RogueSensor(int version, UnaryOperator<Slot.Builder> mischief) throws IOException {
    this.version = version;
    this.mischief = mischief;
    for (int peer = 0; peer < 2; peer++) {
      var unused = threads.submit(this::serve);
    }
  }

  String address() {
    return "127.0.0.1:" + server.getLocalPort();
  }

  private Void serve() throws IOException {
    try (Socket socket = server.accept()) {
      boolean launcher = Control.parseFrom(read(socket)).getHello().getRole() == Role.LAUNCHER;
      if (version != 0) {
        write(
            socket,
            Control.newBuilder()
                .setWelcome(Welcome.newBuilder().setVersion(version).setRole(Role.SENSING_AGENT))
                .build()
                .toByteArray());
      }
      while (true) {
        byte[] frame = read(socket);
        if (launcher) {
          var reply =
              Control.parseFrom(frame).hasPing()
                  ? Control.newBuilder().setStatus(Status.getDefaultInstance())
                  : Control.newBuilder().setAck(Ack.getDefaultInstance());
          write(socket, reply.build().toByteArray());
        } else {
          answer(socket, Slot.parseFrom(frame));
        }
      }
    }
  }

  private void answer(Socket socket, Slot asked) throws IOException {
    Slot.Builder reply = Slot.newBuilder().setTick(asked.getTick());
    asked
        .getQueriesList()
        .forEach(
            query ->
                reply
                    .addUpdatesBuilder()
                    .setLink(query.getLink())
                    .setSlot(asked.getTick().getSlot()));
    Slot.Builder sent = asked.getTick().getSlot() < 5 ? reply : mischief.apply(reply);
    if (sent != null) {
      write(socket, sent.build().toByteArray());
    }
  }

  static byte[] read(Socket socket) throws IOException {
    var in = new DataInputStream(socket.getInputStream());
    return in.readNBytes(in.readInt());
  }

  static void write(Socket socket, byte[] body) throws IOException {
    socket
        .getOutputStream()
        .write(ByteBuffer.allocate(4 + body.length).putInt(body.length).put(body).array());
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
  }
}
