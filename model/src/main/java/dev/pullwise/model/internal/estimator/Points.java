package dev.pullwise.model.internal.estimator;

import java.util.Arrays;
import java.util.stream.IntStream;

/** One sensor's known readings, oldest first. When it is full, the older half is forgotten. */
final class Points {
  static final int MOST = 1024;

  /** A past is thinned to about so many points in each usual wait, and cut to the latest. */
  static final int PAST_PER_WAIT = 3;

  private static final int MOST_PAST = 4096;

  /** Two points further apart than so many waits say nothing of how a reading changes. */
  static final int LONGEST_WAITS = 16;

  long[] slots = new long[4];
  double[] readings = new double[4];
  short[] times = new short[4];
  int size;

  /** A past ends well before slot 0, since the time between the two is unknown. */
  static Points of(History.Past past, int wait) {
    var points = new Points();
    int stride = Math.max(1, wait / PAST_PER_WAIT);
    int length = past.readings().length;

    for (int at = length - 1 - stride * (Math.min(MOST_PAST, (length - 1) / stride + 1) - 1);
        length > 0 && at < length;
        at += stride) {
      points.append(
          at - length - (long) LONGEST_WAITS * wait,
          History.timeAt(past.times(), at),
          past.readings()[at]);
    }
    return points;
  }

  void add(long slot, int time, double reading) {
    if (size == MOST) {
      size /= 2;
      System.arraycopy(slots, size, slots, 0, size);
      System.arraycopy(readings, size, readings, 0, size);
      System.arraycopy(times, size, times, 0, size);
    }
    append(slot, time, reading);
  }

  /** Without so many of the latest points. */
  Points before(int latest) {
    var earlier = new Points();
    IntStream.range(0, size - latest)
        .forEach(at -> earlier.append(slots[at], times[at], readings[at]));
    return earlier;
  }

  Points followedBy(Points later) {
    var all = new Points();
    all.size = size + later.size;
    all.slots = Arrays.copyOf(slots, all.size);
    all.readings = Arrays.copyOf(readings, all.size);
    all.times = Arrays.copyOf(times, all.size);
    System.arraycopy(later.slots, 0, all.slots, size, later.size);
    System.arraycopy(later.readings, 0, all.readings, size, later.size);
    System.arraycopy(later.times, 0, all.times, size, later.size);
    return all;
  }

  private void append(long slot, int time, double reading) {
    if (size == slots.length) {
      slots = Arrays.copyOf(slots, 2 * size);
      readings = Arrays.copyOf(readings, 2 * size);
      times = Arrays.copyOf(times, 2 * size);
    }
    slots[size] = slot;
    times[size] = (short) time;
    readings[size++] = reading;
  }

  /** The times that a new day begins among them. */
  int days() {
    return (int) IntStream.range(1, size).filter(at -> times[at] < times[at - 1]).count();
  }
}
