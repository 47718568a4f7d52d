package dev.pullwise.poll.quota;

import dev.pullwise.sensing.device.Device;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Keeps each server's {@code min_gap}, also across a restart. */
final class Spacing {
  /**
   * Behind a gap of up to this, a request waits in its server's queue. Behind a longer one it isn't
   * booked yet.
   */
  private static final long MOST_QUEUED_MILLIS = 10_000;

  private final Map<String, Long> gaps = new HashMap<>();
  private final Map<String, Long> lastContacts = new HashMap<>();

  Spacing(List<Device> devices, Coverage coverage) {
    devices.stream()
        .filter(device -> !device.minGap().isZero())
        .forEach(
            device ->
                gaps.merge(
                    coverage.targetOf(device).spaced(), device.minGap().toMillis(), Math::max));
  }

  /** A request left or ended at this time. */
  void note(Coverage.Target target, long at) {
    if (gaps.containsKey(target.spaced())) {
      lastContacts.merge(target.spaced(), at, Math::max);
    }
  }

  /** The milliseconds until a new query may be booked. */
  long left(Coverage.Target target, long now, BooleanSupplier hasAQueue) {
    Long last = lastContacts.get(target.spaced());
    if (last == null) {
      return 0;
    }
    long gap = gaps.getOrDefault(target.spaced(), 0L);
    return hasAQueue.getAsBoolean()
        ? gap <= MOST_QUEUED_MILLIS ? 0 : gap
        : Math.max(0, last + gap - now);
  }
}
