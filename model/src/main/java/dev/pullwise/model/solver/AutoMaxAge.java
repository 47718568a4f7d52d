package dev.pullwise.model.solver;

import dev.pullwise.model.Limits;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Problem;

/**
 * The outcome of {@code max_age: auto}, which doubles max_age until the optimum stops moving.
 *
 * @param settled false if the optimum was still moving at the limit
 */
public record AutoMaxAge(int maxAge, boolean settled) {
  private static final int FIRST = 8;

  /** Ignores the problem's own max_age. */
  public static AutoMaxAge find(Problem problem, Objective objective) {
    int limit = Math.min(Limits.AUTO_MAX_AGE, Limits.STATES / problem.source().levels());
    int maxAge = FIRST;
    while (maxAge < limit && !Feasibility.affords(problem, maxAge)) {
      maxAge = Math.min(2 * maxAge, limit);
    }
    double optimum = Solver.solve(problem.withMaxAge(maxAge), objective).predicted().of(objective);
    while (maxAge < limit) {
      maxAge = Math.min(2 * maxAge, limit);
      double next = Solver.solve(problem.withMaxAge(maxAge), objective).predicted().of(objective);
      if (Math.abs(next - optimum) <= 1e-4 * Math.abs(next)) {
        return new AutoMaxAge(maxAge, true);
      }
      optimum = next;
    }
    return new AutoMaxAge(maxAge, false);
  }
}
