package dev.pullwise.experiment.policies;

import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Problem;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.ForcedPulls;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.AutoMaxAge;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A scenario's sensors as the solvers see them, with each max_age settled. */
final class SensorModels {
  /** A fitted level that is calm is trusted to be so for this many of the timer's periods. */
  private static final double TRUSTED_PERIODS = 1.5;

  final List<SensorModel> all;
  final List<String> notes = new ArrayList<>();

  private final Scenario scenario;
  private final ForcedPulls forced;

  SensorModels(Scenario scenario) {
    this.scenario = scenario;
    notes.addAll(scenario.origin().notes());
    // Each sensor's scores are worked out here first, so that a formula that fails names its
    // sensor.
    scenario
        .entries()
        .forEach(entry -> entry.origin().withLocation(() -> entry.sensor().problem(0).scores()));
    List<SensorModel> given = SensorModel.aimingAt(scenario.policy().aim(), scenario.sensors());
    all =
        IntStream.range(0, given.size())
            .mapToObj(
                group ->
                    scenario
                        .entries()
                        .get(group)
                        .origin()
                        .withLocation(() -> checked(settled(group, given.get(group)))))
            .toList();
    forced = new ForcedPulls(all.stream().map(SensorModel::sensor).toList(), scenario.budget());
  }

  /**
   * Whether it is the paper's problem: one sensor behind independent loss, and GoE or NGoE to
   * maximize.
   */
  boolean isPlain() {
    return isPlain(all.get(0));
  }

  private boolean isPlain(SensorModel model) {
    return !scenario.isFleet()
        && !model.link().needsWait()
        && !scenario.hasVariables()
        && (scenario.policy().aim() == Measure.GOE || scenario.policy().aim() == Measure.NGOE);
  }

  /** The first sensor with the whole budget, as the paper's solvers see it. */
  Problem plainProblem() {
    return all.get(0).sensor().problem(scenario.budget().perSlot());
  }

  /** Works on the groups side by side, and keeps their order. */
  <T> List<T> each(IntFunction<T> work) {
    return FleetSolver.each(all.size(), work);
  }

  boolean areLinksExact() {
    return all.stream().allMatch(model -> model.link().exact());
  }

  Objective objective() {
    return scenario.policy().aim() == Measure.NGOE ? Objective.NGOE : Objective.GOE;
  }

  /** Refuses a sensor that no table serves, by name. */
  void checkSolvable() {
    for (int group = 0; group < all.size(); group++) {
      Problem problem = all.get(group).sensor().problem(0);
      scenario
          .entries()
          .get(group)
          .origin()
          .withLocation(
              () -> {
                LinkSolver.checkSolvable(problem, objective());
                return problem;
              });
    }
  }

  /** Refuses a max_age whose pulls alone are over the budget or the cap, with every way out. */
  void checkAffordable() {
    // With variables only the solver knows what the cheapest table spends, and it refuses by
    // itself.
    if (scenario.hasVariables() || forced.fit(1)) {
      return;
    }
    SpendingRules budget = scenario.budget();
    List<String> limits = new ArrayList<>();
    List<String> raised = new ArrayList<>();
    if (forced.cost() > budget.perSlot()) {
      limits.add("budget.per_slot is " + Text.rounded(budget.perSlot(), 15));
      raised.add(
          "budget.per_slot to at least "
              + Text.rounded(
                  BigDecimal.valueOf(forced.cost())
                      .round(new MathContext(10))
                      .round(new MathContext(4, RoundingMode.CEILING))
                      .doubleValue(),
                  4));
    }
    if (forced.queries() > budget.queriesPerSlot()) {
      limits.add("budget.queries_per_slot is " + budget.queriesPerSlot());
      raised.add(
          "budget.queries_per_slot to at least " + (long) Math.ceil(forced.queries() - 1e-9));
    }
    OptionalInt enough = forced.leastAffordableMaxAge();
    throw new ModelException(
        limits.get(0).split(" ", -1)[0],
        String.join(" and ", limits)
            + ", but pulling only at goe.max_age "
            + shortestMaxAge()
            + " already takes more. Raise "
            + String.join(" and ", raised)
            + (enough.isEmpty() ? "" : ", or goe.max_age to at least " + enough.getAsInt())
            + (hasOwnMaxAge() && forced.fit(Limits.AUTO_MAX_AGE)
                ? ", or write goe.max_age: auto."
                : "."));
  }

  /** The notes, and a warning if a max_age that the user can change leaves little to choose. */
  List<String> warningsOfForcedPulls() {
    double share = forced.share(1);
    List<String> warnings = new ArrayList<>(notes);
    if (!scenario.hasVariables() && share > 0.5 && forced.fit(1) && hasOwnMaxAge()) {
      warnings.add(
          "Pulling at goe.max_age "
              + shortestMaxAge()
              + " alone takes "
              + Text.percent(share)
              + " of the budget, which leaves little to choose. Raise goe.max_age, or write"
              + " goe.max_age: auto.");
    }
    return warnings;
  }

  private boolean hasOwnMaxAge() {
    return !scenario.entries().stream().allMatch(SensorEntry::autoMaxAge);
  }

  private int shortestMaxAge() {
    return all.stream().mapToInt(model -> model.sensor().goe().maxAge()).min().orElseThrow();
  }

  /**
   * Works out the scores in every state of any variables, so that a formula that fails names its
   * sensor.
   */
  private static SensorModel checked(SensorModel model) {
    if (model.sensor().states().hasVariables()) {
      model.goeScores();
    }
    return model;
  }

  private SensorModel settled(int group, SensorModel given) {
    Drift drift = scenario.entries().get(group).drift();
    SensorModel model =
        drift == null ? given : given.allowingFor(drift, TRUSTED_PERIODS / scenario.evenRate());
    if (!scenario.entries().get(group).autoMaxAge()) {
      return model;
    }
    if (model.link().meanLoss() == 1) {
      throw new ModelException(
          "goe.max_age",
          "goe.max_age is auto, which needs solving, but channel.loss is 1 and no update ever"
              + " arrives. Write a loss under 1, or a number for max_age.");
    }
    AutoMaxAge auto =
        isPlain(model)
            ? AutoMaxAge.find(model.sensor().problem(scenario.budget().perSlot()), objective())
            : model.autoMaxAge(scenario.evenRate(), scenario.isFleet());
    if (!auto.settled() && isPlain(model)) {
      notes.add(
          "goe.max_age: auto stopped at its limit of "
              + auto.maxAge()
              + ", where the optimum still moves a little. Write a number to choose another.");
    }
    List<WaitTable> tables = scenario.policy().tables();
    return model.withMaxAge(
        Math.max(auto.maxAge(), tables.isEmpty() ? 1 : tables.get(group).first().maxAge()));
  }
}
