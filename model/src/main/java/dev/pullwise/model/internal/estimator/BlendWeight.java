package dev.pullwise.model.internal.estimator;

/**
 * How far one sensor's estimate goes from the held reading toward the filter's: as far as would
 * have done best of late.
 */
final class BlendWeight {
  private static final int STEPS = 4;
  private static final double MEMORY = 0.99;

  /** The filter must have done better than holding by this share of the error. */
  private static final double MARGIN = 0.06;

  private final double[] errors = new double[STEPS + 1];
  private int best;

  BlendWeight copy() {
    var copy = new BlendWeight();
    System.arraycopy(errors, 0, copy.errors, 0, errors.length);
    copy.best = best;
    return copy;
  }

  double share() {
    return (double) best / STEPS;
  }

  /** Scores each share against a new reading, for as long as the estimate stood before it. */
  void score(double held, double filtered, double reading, double waits) {
    best = 0;
    for (int step = 0; step <= STEPS; step++) {
      errors[step] =
          MEMORY * errors[step]
              + waits * Math.abs(held + (filtered - held) * step / STEPS - reading);
      best = errors[step] < errors[best] && errors[step] < (1 - MARGIN) * errors[0] ? step : best;
    }
  }
}
