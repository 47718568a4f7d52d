package dev.pullwise.launcher.system;

import dev.pullwise.node.wire.Address;
import dev.pullwise.proto.Slot;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;

/** Stands in front of an agent, and keeps the frames that pass. The launcher connects first. */
final class Relay implements AutoCloseable {
  final List<byte[]> fromLauncher = new CopyOnWriteArrayList<>();
  final List<byte[]> fromNeighbour = new CopyOnWriteArrayList<>();
  final List<byte[]> toNeighbour = new CopyOnWriteArrayList<>();

  private final ServerSocket server = new ServerSocket(0, 2, InetAddress.getLoopbackAddress());
  private final UnaryOperator<Slot.Builder> mischief;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  Relay(String agent) throws IOException {
    this(agent, null);
  }

  /** Changes each slot on its way to the neighbour, or withholds it with null. */
  Relay(String agent, UnaryOperator<Slot.Builder> mischief) throws IOException {
    this.mischief = mischief;
    int port = Address.parse(agent).port();
    var unused =
        threads.submit(
            () -> {
              join(port, fromLauncher, new ArrayList<>());
              join(port, fromNeighbour, toNeighbour);
              return null;
            });
  }

  String address() {
    return "127.0.0.1:" + server.getLocalPort();
  }

  private void join(int port, List<byte[]> inward, List<byte[]> outward) throws IOException {
    Socket caller = server.accept();
    var agent = new Socket(InetAddress.getLoopbackAddress(), port);
    var unusedIn = threads.submit(() -> pass(caller, agent, inward));
    var unusedOut = threads.submit(() -> pass(agent, caller, outward));
  }

  private Void pass(Socket from, Socket to, List<byte[]> kept) throws IOException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      while (true) {
        byte[] frame = RogueSensor.read(from);
        if (mischief != null && kept == toNeighbour && !kept.isEmpty()) {
          Slot.Builder changed = mischief.apply(Slot.parseFrom(frame).toBuilder());
          if (changed == null) {
            continue;
          }
          frame = changed.build().toByteArray();
        }
        kept.add(frame);
        RogueSensor.write(to, frame);
      }
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
  }
}
