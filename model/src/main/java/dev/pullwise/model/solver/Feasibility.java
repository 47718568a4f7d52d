package dev.pullwise.model.solver;

import dev.pullwise.model.Budget;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Problem;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;

/** Refuses a problem that no table solves, and says what would make it solvable. */
final class Feasibility {
  private Feasibility() {}

  static void check(Problem problem, Objective objective) {
    checkApartFromBudget(problem, objective);
    if (!affords(problem, problem.goe().maxAge())) {
      throw tooSmall(problem);
    }
  }

  static void checkApartFromBudget(Problem problem, Objective objective) {
    if (problem.loss() == 1) {
      throw new ModelException(
          "channel.loss",
          "channel.loss is 1, so no update ever arrives and there is nothing to solve. Write a loss"
              + " under 1, or pick a policy that needs no solving, such as periodic.");
    }
    if (objective == Objective.NGOE
        && Arrays.stream(problem.scores().held()).anyMatch(goe -> goe > 200)) {
      throw new ModelException(
          "policy.maximize",
          "policy.maximize is ngoe, but the formula exceeds 200, where exp(goe) is too large to add"
              + " up. Scale the formula down, or maximize goe.");
    }
  }

  static boolean affords(Problem problem, int maxAge) {
    return LinkSolver.affords(problem.budget().queryRate(), problem.loss(), maxAge);
  }

  static double leastRate(double loss, int maxAge) {
    return 1 / ((1 - loss) * maxAge + loss);
  }

  private static ModelException tooSmall(Problem problem) {
    Budget budget = problem.budget();
    int maxAge = problem.goe().maxAge();
    String least =
        BigDecimal.valueOf(budget.queryCost() * leastRate(problem.loss(), maxAge))
            .round(new MathContext(13))
            .round(new MathContext(4, RoundingMode.CEILING))
            .stripTrailingZeros()
            .toPlainString();
    double enough =
        Math.ceil((1 / budget.queryRate() - problem.loss()) / (1 - problem.loss()) - 1e-9);
    return new ModelException(
        "budget.per_slot",
        "budget.per_slot is "
            + budget.perSlot()
            + ", but pulling only at max_age "
            + maxAge
            + " already spends more. Raise budget.per_slot to at least "
            + least
            + (Double.isFinite(enough)
                ? ", or goe.max_age to at least " + (long) enough + "."
                : "."));
  }
}
