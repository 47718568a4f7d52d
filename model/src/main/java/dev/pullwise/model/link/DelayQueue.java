package dev.pullwise.model.link;

import java.util.Arrays;

/** Updates in flight, as timed events on a wheel with a bucket for each coming slot. */
final class DelayQueue {
  private static final int FIELDS = 3;

  private final int[][] buckets;
  private final int[] used;
  private int size;

  DelayQueue(int maxDelaySlots) {
    buckets = new int[maxDelaySlots + 1][0];
    used = new int[maxDelaySlots + 1];
  }

  void add(int dueSlot, int link, int sampledSlot, int level) {
    int bucket = dueSlot % buckets.length;
    if (used[bucket] == buckets[bucket].length) {
      buckets[bucket] = Arrays.copyOf(buckets[bucket], 2 * used[bucket] + FIELDS);
    }
    buckets[bucket][used[bucket]++] = link;
    buckets[bucket][used[bucket]++] = sampledSlot;
    buckets[bucket][used[bucket]++] = level;
    size++;
  }

  /** Hands over what is due in this slot, oldest first. */
  void release(int slot, UpdateSink sink) {
    if (size == 0) {
      return;
    }
    int bucket = slot % buckets.length;
    int[] due = buckets[bucket];
    for (int at = 0; at < used[bucket]; at += FIELDS) {
      sink.accept(due[at], due[at + 1], due[at + 2]);
    }
    size -= used[bucket] / FIELDS;
    used[bucket] = 0;
  }

  int size() {
    return size;
  }
}
