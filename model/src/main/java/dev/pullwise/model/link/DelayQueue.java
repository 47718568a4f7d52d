package dev.pullwise.model.link;

import dev.pullwise.model.internal.slot.Updates;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Updates in flight, as timed events on a wheel with a bucket for each coming slot. */
final class DelayQueue {
  private final @Nullable Updates[] buckets;

  DelayQueue(int maxDelaySlots) {
    buckets = new Updates[maxDelaySlots + 1];
  }

  /** Where to add an update that is to arrive in this slot. */
  Updates dueIn(int slot) {
    Updates bucket = buckets[slot % buckets.length];
    if (bucket == null) {
      bucket = new Updates();
      buckets[slot % buckets.length] = bucket;
    }
    return bucket;
  }

  /** Hands over what is due in this slot, oldest first. */
  void release(int slot, Updates arrivals) {
    Updates due = buckets[slot % buckets.length];
    if (due != null) {
      arrivals.addUpdates(due);
      due.clear();
    }
  }

  /** A copy of all that is in flight. */
  Updates contents() {
    var all = new Updates();
    Arrays.stream(buckets).filter(Objects::nonNull).forEach(all::addUpdates);
    return all;
  }
}
