package dev.pullwise.model.learn;

import java.util.Arrays;

/**
 * The range of a sensor's latest readings, less the few at either end, so that a wild reading
 * doesn't stretch it.
 */
final class UsualRange {
  private static final int KEPT = 256;

  /** One reading in so many is left out at each end. */
  private static final int TRIMMED = 32;

  private final double[] latest = new double[KEPT];
  private int count;
  private double lowest = Double.NEGATIVE_INFINITY;
  private double highest = Double.POSITIVE_INFINITY;

  void add(double reading) {
    latest[count % KEPT] = reading;
    count = count + 1 == 2 * KEPT ? KEPT : count + 1;
    double[] sorted = Arrays.copyOf(latest, Math.min(count, KEPT));
    Arrays.sort(sorted);
    int trimmed = sorted.length < 4 ? 0 : 1 + sorted.length / TRIMMED;
    // A sensor that hardly ever moves has no range but that of its rare moves.
    trimmed = sorted[trimmed] == sorted[sorted.length - 1 - trimmed] ? 0 : trimmed;
    lowest = sorted[trimmed];
    highest = sorted[sorted.length - 1 - trimmed];
  }

  /** 0 until two readings have differed. */
  double width() {
    return count == 0 ? 0 : highest - lowest;
  }

  /** The reading, or else the nearest that lies within a width of the range. */
  double tamed(double reading) {
    return width() == 0
        ? reading
        : Math.max(lowest - width(), Math.min(highest + width(), reading));
  }
}
