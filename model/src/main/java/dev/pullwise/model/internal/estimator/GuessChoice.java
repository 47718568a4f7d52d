package dev.pullwise.model.internal.estimator;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Which of one sensor's guesses is its estimate: the one that would have done best of late. Guess 0
 * is the held reading, and it stays until another has beaten it by a margin, and by more than
 * chance.
 */
final class GuessChoice {
  private static final double MEMORY = 0.99;

  /** A share of the held reading's error. */
  private static final double MARGIN = 0.06;

  /** In standard errors of a guess's lead over the held reading. */
  private static final double BEYOND_CHANCE = 2.2;

  private final double[] errors;

  /** For each guess, the squares of its leads. */
  private final double[] squares;

  private final double[] noted;
  private int best;

  GuessChoice(int guesses) {
    errors = new double[guesses];
    squares = new double[guesses];
    noted = new double[guesses];
  }

  GuessChoice copy() {
    var copy = new GuessChoice(errors.length);
    System.arraycopy(errors, 0, copy.errors, 0, errors.length);
    System.arraycopy(squares, 0, copy.squares, 0, squares.length);
    copy.best = best;
    return copy;
  }

  int best() {
    return best;
  }

  /**
   * Takes how far each guess was from a true reading, and the waits that this reading stands for.
   */
  void note(IntToDoubleFunction errorOf, double waits) {
    for (int guess = 0; guess < errors.length; guess++) {
      noted[guess] += waits * errorOf.applyAsDouble(guess);
    }
  }

  /**
   * Chooses anew, at an update. What was noted since the last one counts as one trial, since it all
   * rests on one held reading.
   */
  void choose() {
    best = 0;
    for (int guess = 0; guess < errors.length; guess++) {
      double lead = noted[0] - noted[guess];
      errors[guess] = MEMORY * errors[guess] + noted[guess];
      squares[guess] = MEMORY * MEMORY * squares[guess] + lead * lead;
      double needed = Math.max(MARGIN * errors[0], BEYOND_CHANCE * Math.sqrt(squares[guess]));
      best = errors[guess] < errors[best] && errors[0] - errors[guess] > needed ? guess : best;
    }
    Arrays.fill(noted, 0);
  }
}
