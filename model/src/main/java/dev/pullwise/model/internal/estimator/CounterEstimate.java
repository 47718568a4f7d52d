package dev.pullwise.model.internal.estimator;

import dev.pullwise.model.Signal;
import java.util.Arrays;

/**
 * A total goes on at its pace, or at half of it. Whoever reads a total takes a fall for a restart,
 * so an estimate that ran ahead waits for the readings to catch up. It falls only when they do.
 */
final class CounterEstimate extends SignalEstimate {
  private static final int GUESSES = 1 + 2 * Slopes.COUNT;

  /** A rise counts as at most so many times the last pace, or the long-run one. */
  private static final double MOST_SPEEDUP = 2;

  private final Slopes slopes;

  /**
   * How far each guess had got when the held reading came, so that it pays for having run ahead.
   */
  private final double[] reached = new double[GUESSES];

  private double shown;
  private double lastPace = Double.POSITIVE_INFINITY;

  CounterEstimate(int wait) {
    super(Signal.COUNTER, wait, GUESSES);
    slopes = new Slopes(wait);
  }

  @Override
  double guess(int which, long ageSlots) {
    return which == 0
        ? held
        : Math.max(
            reached[which], held + slopes.after((which - 1) / 2, ageSlots) / (1 + which % 2));
  }

  @Override
  void learn(double reading, long gapSlots) {
    Arrays.setAll(reached, which -> guess(which, gapSlots));
    // One leap, as after a dropout, would put the estimate far ahead, and it could not come back.
    double usual = Math.max(lastPace * gapSlots, slopes.after(Slopes.COUNT - 1, gapSlots));
    lastPace = (reading - held) / gapSlots;
    slopes.add(Math.min(reading - held, MOST_SPEEDUP * usual), gapSlots);
  }

  @Override
  boolean breaksOff(double reading) {
    return Double.isNaN(held) || reading < held;
  }

  @Override
  void startAgain() {
    super.startAgain();
    shown = Double.NEGATIVE_INFINITY;
    Arrays.fill(reached, Double.NEGATIVE_INFINITY);
  }

  @Override
  double at(long slot) {
    double guess = super.at(slot);
    shown = guess > shown ? guess : shown;
    return Double.isNaN(guess) ? guess : shown;
  }
}
