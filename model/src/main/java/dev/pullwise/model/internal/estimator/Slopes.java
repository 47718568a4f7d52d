package dev.pullwise.model.internal.estimator;

/** How fast a reading has changed, for each slot: over the last wait, and over two longer spans. */
final class Slopes {
  /** The newest wait's weight in each. */
  private static final double[] WEIGHTS = {1, 0.3, 0.05};

  static final int COUNT = WEIGHTS.length;

  private final int wait;
  private final double[] changes = new double[COUNT];
  private final double[] slots = new double[COUNT];

  Slopes(int wait) {
    this.wait = wait;
  }

  void add(double change, long gapSlots) {
    for (int span = 0; span < COUNT; span++) {
      double kept = 1 - WEIGHTS[span] * Math.min(1, (double) gapSlots / wait);
      changes[span] = kept * changes[span] + change;
      slots[span] = kept * slots[span] + gapSlots;
    }
  }

  /**
   * The change that one of them gives after so many slots. It stops where a sensor has long been
   * silent.
   */
  double after(int span, long ageSlots) {
    return slots[span] == 0
        ? 0
        : changes[span] / slots[span] * Math.min(ageSlots, (long) Points.LONGEST_WAITS * wait);
  }
}
