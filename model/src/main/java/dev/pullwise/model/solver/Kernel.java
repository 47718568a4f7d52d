package dev.pullwise.model.solver;

import dev.pullwise.model.Problem;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.algebra.Matrices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The law of the level that a pull delivers, given the age and level held.
 *
 * <p>The source moves while the link waits, so a pull at age a draws from row {@code level} of the
 * a-th power of the transitions. The paper draws from the first power at every age.
 */
final class Kernel {
  private final double[][] step;
  private final double[][] transposed;
  private final boolean sourceMoves;
  private final double[] stationary;
  private final Map<Double, double[][]> tails = new HashMap<>();

  /** At {@code [level][age - 1]}. Most tables pull early, so each row is found on first use. */
  private final double[][][] laws;

  /** The greatest age whose law is found, for each level. */
  private final int[] found;

  private final double[][] atMaxAge;

  private Kernel(Transitions transitions, int ages, boolean sourceMoves) {
    this.sourceMoves = sourceMoves;
    stationary = transitions.stationary();
    step = transitions.matrix();
    transposed = Matrices.transposed(step);
    laws = new double[step.length][ages][];
    found = new int[step.length];
    for (int level = 0; level < step.length; level++) {
      laws[level][found[level]++] = step[level];
    }
    atMaxAge = Matrices.power(step, sourceMoves ? ages : 1);
  }

  static Kernel exact(Transitions transitions, int ages) {
    return new Kernel(transitions, ages, true);
  }

  static Kernel ofThePaper(Problem problem) {
    return new Kernel(problem.source().transitions(), problem.goe().maxAge(), false);
  }

  /** The law of a link's first delivery, since the source starts in its stationary law. */
  double[] first() {
    return stationary;
  }

  double[] at(int age, int level) {
    if (!sourceMoves) {
      return step[level];
    }
    double[][] byAge = laws[level];
    for (; found[level] < age; found[level]++) {
      byAge[found[level]] = Matrices.blend(byAge[found[level] - 1], step);
    }
    return byAge[age - 1];
  }

  /** The mean {@code worth} of the level that a pull delivers, at {@code [age - 1][level]}. */
  double[][] means(double[] worth) {
    double[][] means = new double[laws[0].length][];
    means[0] = Matrices.blend(worth, transposed);
    for (int row = 1; row < means.length; row++) {
      means[row] = sourceMoves ? Matrices.blend(means[row - 1], transposed) : means[0];
    }
    return means;
  }

  /**
   * The law of the delivery that ends a wait at max_age, where each slot delivers with {@code
   * success}.
   */
  double[] afterMaxAge(int level, double success) {
    return sourceMoves ? tails.computeIfAbsent(success, this::tail)[level] : at(1, level);
  }

  /**
   * Sums the geometric series of (I - miss P)^-1 by doubling its length, which keeps zeros exact.
   */
  private double[][] tail(double success) {
    double[][] sum = Arrays.stream(atMaxAge).map(double[]::clone).toArray(double[][]::new);
    double[][] power = step;
    for (double logMiss = Math.log1p(-success); logMiss > -45; logMiss *= 2) {
      double[][] later = Matrices.multiply(power, sum);
      for (int level = 0; level < sum.length; level++) {
        Matrices.addScaled(sum[level], StrictMath.exp(logMiss), later[level]);
      }
      power = Matrices.normalized(Matrices.multiply(power, power));
    }
    return Matrices.normalized(sum);
  }
}
