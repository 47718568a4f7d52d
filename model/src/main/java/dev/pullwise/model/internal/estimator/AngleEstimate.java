package dev.pullwise.model.internal.estimator;

import dev.pullwise.model.Signal;

/** A direction turns back, the short way round, toward the one that has prevailed of late. */
final class AngleEstimate extends SignalEstimate {
  private static final int STEPS = 4;

  /** The newest reading's weight in the prevailing direction. */
  private static final double WEIGHT = 0.1;

  private double prevailing = Double.NaN;

  /** Whether the sensor counts from -180, and not from 0. */
  private boolean signed;

  AngleEstimate(int wait) {
    super(Signal.ANGLE, wait, STEPS + 1);
  }

  @Override
  double guess(int which, long ageSlots) {
    if (which == 0 || ageSlots == 0 || Double.isNaN(prevailing)) {
      return held;
    }
    double share = Math.min(1, (double) ageSlots / wait) * which / STEPS;
    double turned = held + share * (Signal.ANGLE.beside(held, prevailing) - held);
    return Signal.ANGLE.beside(signed ? 0 : Signal.TURN / 2.0, turned);
  }

  @Override
  void learn(double reading, long gapSlots) {
    signed |= held < 0 || reading < 0;
    double before = Signal.ANGLE.beside(reading, Double.isNaN(prevailing) ? held : prevailing);
    prevailing = before + WEIGHT * (reading - before);
  }
}
