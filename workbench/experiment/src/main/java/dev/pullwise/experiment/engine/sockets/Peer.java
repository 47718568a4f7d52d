package dev.pullwise.experiment.engine.sockets;

import static java.util.Objects.requireNonNull;

import dev.pullwise.node.Feature;
import dev.pullwise.node.wire.Connection;
import dev.pullwise.node.wire.Dialer;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Fault;
import dev.pullwise.proto.Ping;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Status;
import dev.pullwise.proto.Welcome;
import io.netty.buffer.ByteBuf;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * What the launcher knows of one agent. The network thread writes it, and the main thread reads.
 */
final class Peer implements Connection.Listener {
  /** A message for the main thread. A closed connection comes as a fault. */
  record Event(Peer from, Control message) {}

  private static final Control PING =
      Control.newBuilder().setPing(Ping.getDefaultInstance()).build();

  final Role role;

  /** Completes "Its log is ". */
  final String log;

  private final BlockingQueue<Event> events;
  private volatile Dialer.@Nullable Accepted accepted;
  private volatile Status status = Status.getDefaultInstance();
  private volatile long heardNanos = System.nanoTime();
  private volatile long pingedNanos = System.nanoTime();
  private volatile long longestPauseNanos;
  private volatile boolean closed;

  Peer(Role role, String log, BlockingQueue<Event> events) {
    this.role = role;
    this.log = log;
    this.events = events;
  }

  void connected(Dialer.Accepted connection) {
    heardNanos = System.nanoTime();
    accepted = connection;
  }

  boolean isConnected() {
    return accepted != null && !closed;
  }

  Welcome welcome() {
    return requireNonNull(accepted).welcome();
  }

  void send(Control.Builder message) {
    requireNonNull(accepted).connection().send(message.build());
  }

  boolean offers(Feature feature) {
    return offers(feature.key());
  }

  boolean offers(String feature) {
    return welcome().getFeaturesList().contains(feature);
  }

  /** The longest that the launcher itself has sent nothing. */
  Duration longestPause() {
    return Duration.ofNanos(Math.max(longestPauseNanos, System.nanoTime() - pingedNanos));
  }

  void ping() {
    longestPauseNanos = longestPause().toNanos();
    pingedNanos = System.nanoTime();
    Dialer.Accepted current = accepted;
    if (current != null && !closed && current.connection().isWritable()) {
      current.connection().send(PING);
    }
  }

  Status status() {
    return status;
  }

  /** Forgets the last run's status. */
  void startRun() {
    status = Status.getDefaultInstance();
  }

  long quietNanos() {
    return System.nanoTime() - heardNanos;
  }

  String state() {
    return closed ? "gone" : quietNanos() > 2e9 ? "not answering" : "up";
  }

  @Override
  public void onFrame(ByteBuf frame) {
    Control message = Connection.parse(frame);
    heardNanos = System.nanoTime();
    if (message.hasStatus()) {
      status = message.getStatus();
    } else if (events.size() > 1000) {
      throw PeerException.brokeProtocol("it flooded the launcher with messages");
    } else {
      events.add(new Event(this, message));
    }
  }

  @Override
  public void onClosed(String reason) {
    closed = true;
    events.add(
        new Event(
            this,
            Control.newBuilder()
                .setFault(Fault.newBuilder().setRole(role).setReason(reason))
                .build()));
  }
}
