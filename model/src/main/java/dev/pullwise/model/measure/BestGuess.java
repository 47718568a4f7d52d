package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Transitions;
import dev.pullwise.model.algebra.Matrices;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * The estimate where the source is a known Markov chain: of the levels' readings, the one with the
 * least mean error under the law of the truth. It works each age out when it is first asked for, so
 * one thread must own it.
 */
@API(status = INTERNAL)
public final class BestGuess {
  /** The guess at this age stands for all greater ones. */
  private static final int MOST_AGES = 100_000;

  private final Truth truth;
  private final double[][] step;

  /** At {@code [guess][truth]}. */
  private final double[][] errors;

  /** For each level held: the law of the truth at the first age that is not yet worked out. */
  private final double[][] laws;

  private final double[][] guesses;

  public BestGuess(Transitions transitions, Truth truth) {
    this.truth = truth;
    step = transitions.matrix();
    errors = truth.scores(Measure.ERROR);
    laws = Matrices.identity(step.length);
    guesses = new double[step.length][0];
  }

  public double at(int age, int level) {
    int index = Math.min(age, MOST_AGES) - 1;
    if (index >= guesses[level].length) {
      extend(level, Math.min(MOST_AGES, 2 * index + 2));
    }
    return guesses[level][index];
  }

  private void extend(int level, int ages) {
    int known = guesses[level].length;
    guesses[level] = Arrays.copyOf(guesses[level], ages);
    for (int index = known; index < ages; index++) {
      guesses[level][index] = truth.readings().get(best(level));
      laws[level] = Matrices.blend(laws[level], step);
    }
  }

  /** In a tie the reading held stands. */
  private int best(int held) {
    int best = held;
    double least = Matrices.dot(laws[held], errors[held]);
    for (int guess = 0; guess < step.length; guess++) {
      double error = Matrices.dot(laws[held], errors[guess]);
      if (error < least - 1e-12 * Math.abs(least)) {
        best = guess;
        least = error;
      }
    }
    return best;
  }
}
