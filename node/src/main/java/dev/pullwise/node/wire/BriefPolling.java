package dev.pullwise.node.wire;

import io.netty.channel.SelectStrategy;
import io.netty.util.IntSupplier;

/**
 * Looks for the next frame for a moment before it goes to sleep. Waking an idle core can take
 * longer than a tick's whole work, and the yield leaves the core to whichever agent holds the tick.
 */
final class BriefPolling implements SelectStrategy {
  private static final long POLL_NANOS = 200_000;

  /** Early on, the compiler has better use for an idle core. */
  private static final int FIRST_WAITS = 5000;

  /** A yield that lasts this long went to other work, which would then get a turn in every tick. */
  private static final long CROWDED_NANOS = 1_000_000;

  /** So polling rests, for this many times as long as was lost. */
  private static final int REST_FACTOR = 50;

  private static final long MOST_REST_NANOS = 1_000_000_000;

  private long waits;
  private long restsUntilNanos = System.nanoTime();

  // No result depends on the scheduler, only the speed.
  @SuppressWarnings("ThreadPriorityCheck")
  @Override
  public int calculateStrategy(IntSupplier pollNow, boolean hasTasks) throws Exception {
    if (hasTasks) {
      return pollNow.get();
    }
    if (waits++ < FIRST_WAITS) {
      return SELECT;
    }
    long start = System.nanoTime();
    for (long now = start; now - start < POLL_NANOS && now - restsUntilNanos >= 0; ) {
      long before = now;
      Thread.yield();
      now = System.nanoTime();
      if (now - before > CROWDED_NANOS) {
        restsUntilNanos = now + Math.min(MOST_REST_NANOS, REST_FACTOR * (now - before));
      }
      int ready = pollNow.get();
      if (ready > 0) {
        return ready;
      }
    }
    return SELECT;
  }
}
