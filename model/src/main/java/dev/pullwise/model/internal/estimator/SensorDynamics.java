package dev.pullwise.model.internal.estimator;

import dev.pullwise.model.algebra.Matrices;
import java.util.stream.IntStream;

/**
 * How one sensor behaves by itself: a daily pattern, and a rest that falls back toward a mean.
 *
 * @param pattern the weights of the day's harmonics
 * @param mean of the rest, as of the last point that was fitted
 * @param follows the share of the way that the mean moves toward each new update
 * @param keeps the share of its distance from the mean that the rest keeps from slot to slot
 * @param spread the usual surprise after one wait; 0 if nothing could be learned
 */
@SuppressWarnings("ArrayRecordComponent")
record SensorDynamics(double[] pattern, double mean, double follows, double keeps, double spread) {
  static final int TERMS = 8;
  static final SensorDynamics UNKNOWN = new SensorDynamics(new double[TERMS], 0, 0, 1, 0);

  private static final double[][] HARMONICS =
      IntStream.range(History.NO_TIME, History.DAY_PARTS)
          .mapToObj(SensorDynamics::harmonicsOf)
          .toArray(double[][]::new);

  /** The sine and cosine of each harmonic, or zeros without a time. */
  static double[] harmonics(int time) {
    return HARMONICS[time - History.NO_TIME];
  }

  double patternAt(int time) {
    return time == History.NO_TIME ? 0 : Matrices.dot(pattern, harmonics(time));
  }

  /** By squaring, which gives the same bits on every machine. */
  static double power(double base, long times) {
    double result = 1;
    double square = base;
    for (long left = times; left > 0; left >>= 1, square *= square) {
      result *= (left & 1) == 1 ? square : 1;
    }
    return result;
  }

  private static double[] harmonicsOf(int time) {
    double[] terms = new double[TERMS];
    for (int term = 0; time != History.NO_TIME && term < TERMS; term += 2) {
      double angle = Math.PI * (term + 2) * time / History.DAY_PARTS;
      terms[term] = StrictMath.sin(angle);
      terms[term + 1] = StrictMath.cos(angle);
    }
    return terms;
  }
}
