package dev.pullwise.model.solver;

import dev.pullwise.model.Limits;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Problem;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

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
    return find(
        limit,
        limit,
        maxAge -> Feasibility.affords(problem, maxAge),
        maxAge -> Solver.solve(problem.withMaxAge(maxAge), objective).predicted().of(objective));
  }

  /**
   * The same search for any kind of problem.
   *
   * @param enough where it stops, unless the budget only affords a greater max_age, up to {@code
   *     limit}
   */
  public static AutoMaxAge find(
      int enough, int limit, IntPredicate affords, IntToDoubleFunction optimumAt) {
    int maxAge = FIRST;
    while (maxAge < limit && !affords.test(maxAge)) {
      maxAge = Math.min(2 * maxAge, limit);
    }
    double optimum = optimumAt.applyAsDouble(maxAge);
    while (maxAge < Math.min(enough, limit)) {
      maxAge = Math.min(2 * maxAge, limit);
      double next = optimumAt.applyAsDouble(maxAge);
      if (Math.abs(next - optimum) <= 1e-4 * Math.abs(next)) {
        return new AutoMaxAge(maxAge, true);
      }
      optimum = next;
    }
    return new AutoMaxAge(maxAge, false);
  }
}
