package dev.pullwise.experiment.engine.sockets;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.engine.RunFailure;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Fault;
import dev.pullwise.proto.Role;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Waits for the agents, never without a deadline, and works out who is at fault. Only time spent
 * waiting here counts toward the deadline, so a launcher that was itself busy or paused blames
 * nobody.
 */
final class Watch {
  private static final long POLL_NANOS = 50_000_000;
  private static final long SETTLE_MILLIS = 300;
  private static final long AFTER_STOP_NANOS = 2_000_000_000;

  private final BlockingQueue<Peer.Event> events = new LinkedBlockingQueue<>();
  private final Map<Role, Peer> peers = new EnumMap<>(Role.class);
  private final Duration timeout;
  private final boolean anyAttached;
  private final BooleanSupplier stopRequested;

  /** How long the watch has waited for each agent to say anything at all. */
  private final Map<Role, Long> quietNanos = new EnumMap<>(Role.class);

  private long stalledNanos;
  private int slots;

  Watch(Placement placement, BooleanSupplier stopRequested, Function<Role, String> logs) {
    timeout = placement.timeout();
    anyAttached = !placement.attached().isEmpty();
    this.stopRequested = stopRequested;
    Protocol.AGENTS.forEach(role -> peers.put(role, new Peer(role, logs.apply(role), events)));
  }

  /**
   * How long an agent on another host waits, before it frees itself of a launcher that has vanished
   * without hanging up.
   */
  static Duration idleLimit(Duration timeout) {
    return Duration.ofMillis(Math.min(Integer.MAX_VALUE, Math.max(10_000, 2 * timeout.toMillis())));
  }

  Peer peer(Role role) {
    return requireNonNull(peers.get(role));
  }

  Collection<Peer> peers() {
    return peers.values();
  }

  /** From now on, failures are placed at a slot of a run this long. */
  void startRun(int runSlots) {
    slots = runSlots;
    peers().forEach(Peer::startRun);
  }

  /** Starts the deadline afresh. */
  void progressed() {
    stalledNanos = 0;
  }

  /**
   * Waits briefly for the next message.
   *
   * @param awaited who is holding things up, and takes the blame if that goes on too long
   */
  Optional<Peer.Event> poll(Role awaited) {
    long before = System.nanoTime();
    Peer.Event event = take(POLL_NANOS);
    if (event != null && event.message().hasFault()) {
      event = firstHand(event);
      Fault fault = event.message().getFault();
      throw failure(
          peers.containsKey(fault.getRole()) ? fault.getRole() : event.from().role,
          fault.getReason());
    }
    check(awaited, before);
    return Optional.ofNullable(event);
  }

  /**
   * Waits for each of these agents to acknowledge an order, and takes any other message as a fault.
   */
  void awaitAcks(List<Role> roles) {
    progressed();
    List<Role> awaited = new ArrayList<>(roles);
    while (!awaited.isEmpty()) {
      poll(awaited.get(0))
          .ifPresent(
              event -> {
                if (!event.message().hasAck() || !awaited.remove(event.from().role)) {
                  throw unexpected(event);
                }
                progressed();
              });
    }
  }

  /**
   * Waits for a step of the handshake. A failure of the step's own comes as a {@link
   * CompletionException}.
   */
  <T> T await(CompletableFuture<T> step, Role role) {
    while (!step.isDone()) {
      long before = System.nanoTime();
      step.handle((result, failure) -> true)
          .completeOnTimeout(false, POLL_NANOS, TimeUnit.NANOSECONDS)
          .join();
      if (!events.isEmpty()) {
        throw unexpected(poll(role).orElseThrow());
      }
      check(role, before);
    }
    return step.join();
  }

  RunFailure unexpected(Peer.Event event) {
    return failure(
        event.from().role,
        "broke the protocol: it sent " + Text.word(event.message().getBodyCase()) + " out of turn");
  }

  RunFailure failure(Role culprit, String reason) {
    Duration pause = peer(culprit).longestPause();
    if (anyAttached && reason.startsWith("died") && pause.compareTo(idleLimit(timeout)) > 0) {
      return new RunFailure(
          "The launcher itself was paused for "
              + pause.toSeconds()
              + " s, and an agent that was started by hand frees itself of one that is silent for "
              + idleLimit(timeout).toSeconds()
              + " s. Run it again, with a longer --timeout if it may be paused.");
    }
    // Lets the others say how far they had come.
    peers().forEach(Peer::ping);
    new CompletableFuture<>().completeOnTimeout(null, SETTLE_MILLIS, TimeUnit.MILLISECONDS).join();
    long reached =
        peers().stream()
            .mapToLong(peer -> Integer.toUnsignedLong(peer.status().getSlot()))
            .max()
            .orElse(0);
    String when =
        slots == 0 ? "In the handshake, before slot 1" : "At slot " + Math.min(slots, reached + 1);
    return new RunFailure(
        when
            + ", the "
            + Protocol.name(culprit)
            + " "
            + Text.printable(StringUtils.abbreviate(reason, 400))
            + ". Its log is "
            + peer(culprit).log
            + ".");
  }

  /**
   * An agent hangs up on a neighbour that breaks the protocol, which may report that first. So the
   * accused is heard too.
   */
  private Peer.Event firstHand(Peer.Event report) {
    Fault fault = report.message().getFault();
    long deadline = System.nanoTime() + 3 * SETTLE_MILLIS * 1_000_000;
    while (fault.getRole() != report.from().role
        && fault.getReason().startsWith("died")
        && deadline - System.nanoTime() > 0) {
      Peer.Event next = take(POLL_NANOS);
      if (next != null && next.from().role == fault.getRole() && next.message().hasFault()) {
        return next;
      }
    }
    return report;
  }

  private void check(Role awaited, long sinceNanos) {
    long waited = Math.min(System.nanoTime() - sinceNanos, 4 * POLL_NANOS);
    long limit =
        stopRequested.getAsBoolean()
            ? Math.min(AFTER_STOP_NANOS, timeout.toNanos())
            : timeout.toNanos();
    String patience = Durations.format(Duration.ofNanos(limit));
    for (Peer peer : peers()) {
      long quiet = Math.min(peer.quietNanos(), quietNanos.getOrDefault(peer.role, 0L) + waited);
      quietNanos.put(peer.role, quiet);
      // An answer is only due at the next ping.
      if (peer.isConnected() && quiet > limit + ProcessEngine.PING_NANOS) {
        throw failure(
            peer.role,
            "has not answered for "
                + patience
                + ", so it is frozen or cut off (--timeout sets the wait)");
      }
    }
    stalledNanos += waited;
    // The margin lets an agent that answers nothing be found first, and not one that waits for it.
    if (stalledNanos > limit + 3 * ProcessEngine.PING_NANOS) {
      throw failure(
          awaited, "has kept the others waiting for " + patience + " (--timeout sets the wait)");
    }
  }

  private Peer.@Nullable Event take(long nanos) {
    try {
      return events.poll(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailure("The run was interrupted.");
    }
  }
}
