package dev.pullwise.launcher.system;

import dev.pullwise.node.Feature;
import dev.pullwise.proto.Ack;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Status;
import dev.pullwise.proto.Welcome;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/**
 * Welcomes a launcher with every feature but {@code signal} and the named schedules, and answers
 * its pings.
 */
final class OlderActuationAgent implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final ExecutorService thread = Executors.newSingleThreadExecutor();

  OlderActuationAgent() throws IOException {
    var unused = thread.submit(this::serve);
  }

  String address() {
    return "127.0.0.1:" + server.getLocalPort();
  }

  private Void serve() throws IOException {
    var welcome =
        Welcome.newBuilder()
            .setVersion(1)
            .setRole(Role.ACTUATION_AGENT)
            .setTraces(true)
            .addAllFeatures(
                Stream.of(Feature.values())
                    .filter(feature -> feature != Feature.SIGNAL)
                    .map(Feature::key)
                    .toList());
    try (Socket socket = server.accept()) {
      while (true) {
        Control asked = Control.parseFrom(RogueSensor.read(socket));
        Control.Builder reply =
            asked.hasHello()
                ? Control.newBuilder().setWelcome(welcome)
                : asked.hasPing()
                    ? Control.newBuilder().setStatus(Status.getDefaultInstance())
                    : Control.newBuilder().setAck(Ack.getDefaultInstance());
        RogueSensor.write(socket, reply.build().toByteArray());
      }
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    thread.shutdownNow();
  }
}
