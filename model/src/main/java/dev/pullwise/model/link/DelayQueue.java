package dev.pullwise.model.link;

import java.util.Arrays;

/** Updates in flight, as timed events on a wheel with a bucket for each coming slot. */
final class DelayQueue {
  private static final int FIELDS = 3;

  private final int[][] buckets;
  private final double[][] readings;
  private final int[] used;
  private int size;

  DelayQueue(int maxDelaySlots) {
    buckets = new int[maxDelaySlots + 1][0];
    readings = new double[maxDelaySlots + 1][0];
    used = new int[maxDelaySlots + 1];
  }

  void add(int dueSlot, int link, int sampledSlot, int level, double reading) {
    int bucket = dueSlot % buckets.length;
    int at = used[bucket]++;
    if (at == readings[bucket].length) {
      readings[bucket] = Arrays.copyOf(readings[bucket], 2 * at + 1);
      buckets[bucket] = Arrays.copyOf(buckets[bucket], FIELDS * (2 * at + 1));
    }
    buckets[bucket][FIELDS * at] = link;
    buckets[bucket][FIELDS * at + 1] = sampledSlot;
    buckets[bucket][FIELDS * at + 2] = level;
    readings[bucket][at] = reading;
    size++;
  }

  /** Hands over what is due in this slot, oldest first. */
  void release(int slot, UpdateSink sink) {
    int bucket = slot % buckets.length;
    show(bucket, sink);
    size -= used[bucket];
    used[bucket] = 0;
  }

  /** Shows everything that is in flight, and keeps it. */
  void show(UpdateSink sink) {
    for (int bucket = 0; bucket < buckets.length; bucket++) {
      show(bucket, sink);
    }
  }

  int size() {
    return size;
  }

  private void show(int bucket, UpdateSink sink) {
    int[] due = buckets[bucket];
    for (int at = 0; at < used[bucket]; at++) {
      sink.accept(
          due[FIELDS * at], due[FIELDS * at + 1], due[FIELDS * at + 2], readings[bucket][at]);
    }
  }
}
