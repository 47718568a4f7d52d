package dev.pullwise.model.solver;

import dev.pullwise.model.Goe;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Source;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import java.util.List;

/**
 * The paper's two special cases: optima for a controller that sees only half of the state's worth.
 */
public final class PartialViews {
  private PartialViews() {}

  /** Looks at age alone, as if every update had the source's mean value. */
  public static Table qaoiAware(Problem problem, Objective objective) {
    var flat = new Source(List.of(problem.source().meanValue()), Transitions.uniform(1));
    Table byAge =
        Solver.solve(new Problem(flat, problem.loss(), problem.goe(), problem.budget()), objective)
            .table();
    return Table.of(
        byAge.maxAge(), problem.source().levels(), (age, level) -> byAge.pullProbability(age, 0));
  }

  /** Looks at value alone, as if updates never aged. */
  public static Table voiAware(Problem problem, Objective objective) {
    Goe goe = problem.goe();
    var ageless = new Goe((age, value) -> goe.formula().at(1, value), goe.maxAge(), goe.scored());
    return Solver.solve(
            new Problem(problem.source(), problem.loss(), ageless, problem.budget()), objective)
        .table();
  }
}
