package dev.pullwise.model.internal.variables;

import dev.pullwise.model.algebra.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Solves a linear system that is known only by its product with a vector, by Saad and Schultz's
 * GMRES with restarts. Unlike value iteration it converges on a chain that cycles.
 */
final class Gmres {
  private static final double TOLERANCE = 1e-12;

  /** What rounding alone leaves of a residual, as a share of the solution. */
  private static final double ROUNDING = 2e-15;

  private static final int MOST_BASIS_CELLS = 12_000_000;
  private static final int MOST_STEPS = 500;
  private static final int MOST_RESTARTS = 300;

  private Gmres() {}

  /** Starts from the guess, if that is better than none. Empty if the solution doesn't settle. */
  static Optional<double[]> solve(
      UnaryOperator<double[]> product, double[] wanted, double[] guess) {
    double[] solution = guess.clone();
    double[] residual = residual(product, wanted, solution);
    if (!(norm(residual) < norm(wanted))) {
      Arrays.fill(solution, 0);
      residual = wanted.clone();
    }
    double enough = TOLERANCE * norm(wanted);
    int steps =
        Math.min(
            Math.min(wanted.length, MOST_STEPS), Math.max(8, MOST_BASIS_CELLS / wanted.length));
    for (int restart = 0; restart < MOST_RESTARTS; restart++) {
      if (norm(residual) <= enough + ROUNDING * norm(solution)) {
        return Optional.of(solution);
      }
      double before = norm(residual);
      correct(product, residual, solution, steps, enough / 2);
      residual = residual(product, wanted, solution);
      if (norm(residual) > before / 2
          && norm(residual) <= 1000 * (enough + ROUNDING * norm(solution))) {
        return Optional.of(solution);
      }
    }
    return Optional.empty();
  }

  /** Adds the best correction that so many products can build. */
  private static void correct(
      UnaryOperator<double[]> product,
      double[] residual,
      double[] solution,
      int steps,
      double enough) {
    List<double[]> basis = new ArrayList<>();
    List<double[]> triangle = new ArrayList<>();
    double[] cosines = new double[steps];
    double[] sines = new double[steps];
    double[] weights = new double[steps + 1];
    weights[0] = norm(residual);
    double[] next = residual;
    double length = weights[0];
    for (int step = 0; step < steps && Math.abs(weights[step]) > enough; step++) {
      for (int at = 0; at < next.length; at++) {
        next[at] /= length;
      }
      basis.add(next);
      next = product.apply(next);
      double[] column = new double[step + 1];
      for (int earlier = 0; earlier <= step; earlier++) {
        column[earlier] = Matrices.dot(next, basis.get(earlier));
        Matrices.addScaled(next, -column[earlier], basis.get(earlier));
      }
      length = norm(next);
      // Givens rotations keep the small system triangular, and leave the residual in the last
      // weight.
      for (int earlier = 0; earlier < step; earlier++) {
        double upper = cosines[earlier] * column[earlier] + sines[earlier] * column[earlier + 1];
        column[earlier + 1] =
            cosines[earlier] * column[earlier + 1] - sines[earlier] * column[earlier];
        column[earlier] = upper;
      }
      double diagonal = Math.sqrt(column[step] * column[step] + length * length);
      cosines[step] = column[step] / diagonal;
      sines[step] = length / diagonal;
      column[step] = diagonal;
      triangle.add(column);
      weights[step + 1] = -sines[step] * weights[step];
      weights[step] *= cosines[step];
      // The basis is complete, and all that would be added to it is rounding.
      steps = length < 1e-14 ? step : steps;
    }
    for (int step = triangle.size() - 1; step >= 0; step--) {
      double[] column = triangle.get(step);
      weights[step] /= column[step];
      for (int earlier = 0; earlier < step; earlier++) {
        weights[earlier] -= column[earlier] * weights[step];
      }
      Matrices.addScaled(solution, weights[step], basis.get(step));
    }
  }

  private static double[] residual(
      UnaryOperator<double[]> product, double[] wanted, double[] solution) {
    double[] residual = wanted.clone();
    Matrices.addScaled(residual, -1, product.apply(solution));
    return residual;
  }

  private static double norm(double[] vector) {
    return Math.sqrt(Matrices.dot(vector, vector));
  }
}
