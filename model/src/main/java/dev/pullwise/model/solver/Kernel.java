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
  private final double[][][] powers;
  private final boolean sourceMoves;
  private final double[] stationary;
  private final Map<Double, double[][]> tails = new HashMap<>();

  private Kernel(Problem problem, boolean sourceMoves) {
    this.sourceMoves = sourceMoves;
    stationary = problem.source().transitions().stationary();
    powers = new double[problem.goe().maxAge()][][];
    powers[0] = problem.source().transitions().matrix();
    for (int age = 1; age < powers.length; age++) {
      powers[age] = sourceMoves ? multiply(powers[0], powers[age - 1]) : powers[0];
    }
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
    return powers[age - 1][level];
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
    double[][] sum =
        Arrays.stream(powers[powers.length - 1]).map(double[]::clone).toArray(double[][]::new);
    double[][] power = powers[0];
    for (double logMiss = Math.log1p(-success); logMiss > -45; logMiss *= 2) {
      double[][] later = multiply(power, sum);
      for (int level = 0; level < sum.length; level++) {
        addScaled(sum[level], StrictMath.exp(logMiss), later[level]);
      }
      power = normalized(multiply(power, power));
    }
    return normalized(sum);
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
    double[][] product = new double[left.length][left.length];
    for (int row = 0; row < left.length; row++) {
      for (int via = 0; via < left.length; via++) {
        if (left[row][via] != 0) {
          addScaled(product[row], left[row][via], right[via]);
        }
      }
    }
    return product;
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
