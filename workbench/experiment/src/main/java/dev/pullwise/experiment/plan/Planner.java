package dev.pullwise.experiment.plan;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.Text;
import dev.pullwise.model.Goe;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Table;
import dev.pullwise.model.policy.MarkovianPolicy;
import dev.pullwise.model.policy.PacedPolicy;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.policy.TablePolicy;
import dev.pullwise.model.solver.Algorithm1;
import dev.pullwise.model.solver.AutoMaxAge;
import dev.pullwise.model.solver.PartialViews;
import dev.pullwise.model.solver.Solution;
import dev.pullwise.model.solver.Solver;
import dev.pullwise.scenario.PolicyKind;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Solves the policies of one scenario. This is where a policy's kind becomes a policy. */
public final class Planner {
  private final Scenario scenario;
  private final Scenario.Choice choice;
  private final List<String> notes = new ArrayList<>();
  private final Map<PolicyKind, Plan> plans = new EnumMap<>(PolicyKind.class);
  private final Problem problem;

  public Planner(Scenario scenario) {
    this.scenario = scenario;
    choice = scenario.policy();
    notes.addAll(scenario.origin().notes());
    try {
      problem = problem();
    } catch (ModelException e) {
      throw scenario.origin().blame(e);
    }
  }

  public Scenario scenario() {
    return scenario;
  }

  /** Solves on first use. A baseline gets {@code policy.rate}, or else the budget's rate. */
  public Plan plan(PolicyKind kind) {
    return plans.computeIfAbsent(
        kind,
        unused -> atRate(kind, requireNonNullElse(choice.rate(), scenario.budget().queryRate())));
  }

  /** The rate is for baselines alone. */
  public Plan atRate(PolicyKind kind, double rate) {
    Objective objective = choice.maximize();
    try {
      return switch (kind) {
        case EFFECT_AWARE -> effectAware();
        case ALGORITHM_1 -> algorithm1();
        case QAOI_AWARE -> ofTable(kind, PartialViews.qaoiAware(problem, objective));
        case VOI_AWARE -> ofTable(kind, PartialViews.voiAware(problem, objective));
        case PERIODIC -> of(kind, new PeriodicPolicy(rate), null);
        case BINOMIAL ->
            ofTable(kind, Table.of(1, problem.source().levels(), (age, level) -> rate));
        case MARKOVIAN -> of(kind, new MarkovianPolicy(rate), null);
        case TABLE -> ofTable(kind, usersTable());
      };
    } catch (ModelException e) {
      throw scenario.origin().blame(e);
    }
  }

  private Problem problem() {
    Scenario.Scoring goe = scenario.goe();
    var given =
        new Problem(
            scenario.source(),
            scenario.loss().mean(),
            new Goe(goe.formula(), requireNonNullElse(goe.maxAge(), 1), goe.scored()),
            scenario.budget());
    if (goe.maxAge() != null) {
      return given;
    }
    if (given.loss() == 1) {
      throw new ModelException(
          "goe.max_age",
          "goe.max_age is auto, which needs solving, but channel.loss is 1 and no update ever"
              + " arrives. Write a loss under 1, or a number for max_age.");
    }
    AutoMaxAge auto = AutoMaxAge.find(given, choice.maximize());
    if (!auto.settled()) {
      notes.add(
          "goe.max_age: auto stopped at its limit of "
              + auto.maxAge()
              + ", where the optimum still moves a little. Write a number to choose another.");
    }
    return given.withMaxAge(
        Math.max(auto.maxAge(), choice.table() == null ? 1 : choice.table().maxAge()));
  }

  private Plan effectAware() {
    Solution solution = Solver.solve(problem, choice.maximize());
    Policy policy =
        scenario.hard()
            ? PacedPolicy.solve(problem, choice.maximize(), scenario.slots())
            : new TablePolicy(solution.table());
    return new Plan(
        PolicyKind.EFFECT_AWARE,
        scenario,
        problem,
        policy,
        solution.table(),
        solution.predicted(),
        solution.queryPrice(),
        List.of(),
        warnings(PolicyKind.EFFECT_AWARE, null, ""));
  }

  private Plan algorithm1() {
    Algorithm1.Result result =
        Algorithm1.solve(problem, choice.maximize(), choice.eta(), choice.discount());
    var policy = new TablePolicy(result.table());
    Prediction planned = policy.predict(problem).orElseThrow();
    String cause =
        planned.queryRate() > result.believedRate() + 1e-9
            ? "It plans as if the source took one step between updates, but this source has memory"
                + " and moves on while the link waits."
            : "It mixes its last two tables by the fixed weight policy.eta, whatever that spends.";
    return new Plan(
        PolicyKind.ALGORITHM_1,
        scenario,
        problem,
        policy,
        result.table(),
        planned,
        Double.NaN,
        result.history(),
        warnings(
            PolicyKind.ALGORITHM_1, planned, cause + " effect-aware plans within the budget."));
  }

  private Table usersTable() {
    if (choice.table() == null) {
      throw new ModelException(
          "policy.kind",
          "The policy is table, but no table is given. Add policy.pull_from_age or policy.file.");
    }
    return choice.table();
  }

  private Plan ofTable(PolicyKind kind, Table table) {
    return of(kind, new TablePolicy(table), table);
  }

  private Plan of(PolicyKind kind, Policy policy, @Nullable Table table) {
    Prediction planned = policy.predict(problem).orElse(null);
    return new Plan(
        kind,
        scenario,
        problem,
        policy,
        table,
        planned,
        Double.NaN,
        List.of(),
        warnings(kind, planned, "budget.enforce: hard would cut it off."));
  }

  private List<String> warnings(
      PolicyKind kind, @Nullable Prediction planned, String ifOverspending) {
    List<String> warnings = new ArrayList<>(notes);
    List<String> unmodelled = scenario.unmodelled();
    if (!unmodelled.isEmpty() && !kind.isBaseline() && kind != PolicyKind.TABLE) {
      warnings.add(
          "The solver's model has no "
              + String.join(" and no ", unmodelled)
              + ". It plans on source.transitions and the mean loss of "
              + Text.rounded(problem.loss(), 4)
              + ", so there is no exact prediction.");
    }
    double allowed = scenario.budget().queryRate();
    if (planned != null && !scenario.hard() && planned.queryRate() > allowed + 1e-9) {
      warnings.add(
          kind
              + " is predicted to overspend: a query rate of "
              + Text.figure(planned.queryRate())
              + " against "
              + Text.figure(allowed)
              + " allowed. "
              + ifOverspending);
    }
    return warnings;
  }
}
