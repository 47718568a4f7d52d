package dev.pullwise.node;

import java.time.Duration;
import java.util.DoubleSummaryStatistics;

/**
 * When slots are due by the wall clock. Slot n is due n - 1 durations after the start, whatever
 * happened before, so the schedule cannot drift.
 */
public final class SlotClock {
  private final long slotNanos;
  private final DoubleSummaryStatistics lateness = new DoubleSummaryStatistics();
  private long startNanos;

  public SlotClock(Duration slot) {
    slotNanos = slot.toNanos();
  }

  /** Shifts the schedule, so that this slot is due now. */
  public void makeDue(long slot, long nowNanos) {
    startNanos = nowNanos - (slot - 1) * slotNanos;
  }

  /** Negative for a slot that is overdue. */
  public long nanosUntil(long slot, long nowNanos) {
    return startNanos + (slot - 1) * slotNanos - nowNanos;
  }

  /** Notes that a slot opens, and returns how late, in seconds. */
  public double opens(long slot, long nowNanos) {
    double seconds = -nanosUntil(slot, nowNanos) / 1e9;
    lateness.accept(seconds);
    return seconds;
  }

  public double meanJitterSeconds() {
    return lateness.getAverage();
  }

  public double mostJitterSeconds() {
    return Math.max(0, lateness.getMax());
  }
}
