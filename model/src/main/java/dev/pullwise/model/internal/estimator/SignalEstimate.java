package dev.pullwise.model.internal.estimator;

import dev.pullwise.model.Signal;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The estimate of a sensor that is no level, and so neither follows the day nor moves with its
 * neighbours. Each kind offers some guesses, and {@link GuessChoice} picks one.
 */
abstract class SignalEstimate {
  final int wait;
  double held = Double.NaN;

  private final Signal signal;
  private final GuessChoice choice;
  private long heldSlot;

  SignalEstimate(Signal signal, int wait, int guesses) {
    this.signal = signal;
    this.wait = wait;
    choice = new GuessChoice(guesses);
  }

  /** Learns from the past once, for any number of sensors. Empty for a level. */
  static Optional<Supplier<SignalEstimate>> prepare(History.Past past, int wait) {
    Optional<Supplier<SignalEstimate>> fresh =
        switch (past.signal()) {
          case LEVEL -> Optional.empty();
          case SWITCH -> Optional.of(SwitchEstimate.fittedTo(past.readings(), wait));
          case COUNTER -> Optional.of(() -> new CounterEstimate(wait));
          case ANGLE -> Optional.of(() -> new AngleEstimate(wait));
        };
    return fresh.map(each -> () -> each.get().rehearsed(past.readings()));
  }

  /** Guess 0 is the held reading. */
  abstract double guess(int which, long ageSlots);

  /** Takes a reading that is about to be held in place of {@link #held}. */
  void learn(double reading, long gapSlots) {}

  int best() {
    return choice.best();
  }

  /** Drops whatever holds only while one reading follows another. */
  void startAgain() {
    held = Double.NaN;
  }

  /** Whether a reading says nothing of how good the guesses were. */
  boolean breaksOff(double reading) {
    return false;
  }

  /** Ignores a reading that is stale, or no number. */
  final void hear(long slot, double reading) {
    if (!Double.isFinite(reading) || (!Double.isNaN(held) && slot <= heldSlot)) {
      return;
    }
    if (breaksOff(reading)) {
      startAgain();
    }
    if (!Double.isNaN(held)) {
      long gap = slot - heldSlot;
      choice.note(
          which -> signal.distance(reading, guess(which, gap)),
          Math.min((double) gap / wait, Points.LONGEST_WAITS));
      choice.choose();
      learn(reading, gap);
    }
    held = reading;
    heldSlot = slot;
  }

  /** NaN until the first update. */
  double at(long slot) {
    return Double.isNaN(held) ? held : guess(best(), Math.max(0, slot - heldSlot));
  }

  /**
   * Hears the end of the past as a timer would have. The time from there to the first update is
   * unknown.
   */
  private SignalEstimate rehearsed(double[] past) {
    for (int back = Math.min(Estimator.REHEARSED_WAITS, (past.length - 1) / wait);
        past.length > 0 && back >= 0;
        back--) {
      int slot = past.length - 1 - back * wait;
      hear(slot, past[slot]);
    }
    startAgain();
    return this;
  }
}
