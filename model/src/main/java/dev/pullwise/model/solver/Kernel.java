package dev.pullwise.model.solver;

import dev.pullwise.model.Problem;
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

  private Kernel(Problem problem, boolean sourceMoves) {
    this.sourceMoves = sourceMoves;
    stationary = problem.source().transitions().stationary();
    step = problem.source().transitions().matrix();
    transposed = new double[step.length][step.length];
    laws = new double[step.length][problem.goe().maxAge()][];
    found = new int[step.length];
    for (int level = 0; level < step.length; level++) {
      laws[level][found[level]++] = step[level];
      for (int to = 0; to < step.length; to++) {
        transposed[to][level] = step[level][to];
      }
    }
    atMaxAge = power(sourceMoves ? problem.goe().maxAge() : 1);
  }

  static Kernel exact(Problem problem) {
    return new Kernel(problem, true);
  }

  static Kernel ofThePaper(Problem problem) {
    return new Kernel(problem, false);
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
      byAge[found[level]] = blend(byAge[found[level] - 1], step);
    }
    return byAge[age - 1];
  }

  /** The mean {@code worth} of the level that a pull delivers, at {@code [age - 1][level]}. */
  double[][] means(double[] worth) {
    double[][] means = new double[laws[0].length][];
    means[0] = blend(worth, transposed);
    for (int row = 1; row < means.length; row++) {
      means[row] = sourceMoves ? blend(means[row - 1], transposed) : means[0];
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
      double[][] later = multiply(power, sum);
      for (int level = 0; level < sum.length; level++) {
        addScaled(sum[level], StrictMath.exp(logMiss), later[level]);
      }
      power = normalized(multiply(power, power));
    }
    return normalized(sum);
  }

  private double[][] power(int exponent) {
    if (exponent == 1) {
      return step;
    }
    double[][] half = power(exponent / 2);
    double[][] even = multiply(half, half);
    return exponent % 2 == 0 ? even : multiply(step, even);
  }

  private static double[][] normalized(double[][] matrix) {
    for (double[] row : matrix) {
      double total = 0;
      for (double entry : row) {
        total += entry;
      }
      for (int column = 0; column < row.length; column++) {
        row[column] /= total;
      }
    }
    return matrix;
  }

  private static double[][] multiply(double[][] left, double[][] right) {
    double[][] product = new double[left.length][];
    for (int row = 0; row < left.length; row++) {
      product[row] = blend(left[row], right);
    }
    return product;
  }

  /**
   * The weighted sum of the rows. This is the solver's inner loop, and a solve is over before the
   * optimizing compiler gets to it, so it takes four rows a pass by itself.
   */
  private static double[] blend(double[] weights, double[][] rows) {
    double[] sum = new double[rows.length];
    int row = 0;
    for (; row + 4 <= rows.length; row += 4) {
      addFour(sum, weights, rows, row);
    }
    for (; row < rows.length; row++) {
      addScaled(sum, weights[row], rows[row]);
    }
    return sum;
  }

  private static void addFour(double[] sum, double[] weights, double[][] rows, int first) {
    double wa = weights[first];
    double wb = weights[first + 1];
    double wc = weights[first + 2];
    double wd = weights[first + 3];
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]);
    }
  }

  static void addScaled(double[] sum, double weight, double[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += weight * term[i];
    }
  }

  static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }
}
