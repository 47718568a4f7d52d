package dev.pullwise.experiment.plan;

import dev.pullwise.model.Problem;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.Ladder;
import dev.pullwise.model.plan.Rehearsal;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.PacedPolicy;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.Solution;
import dev.pullwise.model.solver.Solver;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Plans the optimum: tables under a mean budget, an index against a moving price under anything
 * harder, and a timer where that does better.
 */
final class EffectAware {
  private final Scenario scenario;
  private final SensorModels sensors;
  private final List<SensorModel> models;
  private final SpendingRules budget;

  final Plan.Forecast forecast;

  EffectAware(Scenario scenario, SensorModels sensors) {
    this.scenario = scenario;
    this.sensors = sensors;
    models = sensors.all;
    budget = scenario.budget();
    forecast = sensors.isPlain(models.get(0)) ? plain() : general();
  }

  Plan plan(Supplier<Schedule> timer) {
    List<String> warnings = new ArrayList<>(sensors.notes);
    if (scenario.replays()) {
      warnings.add(
          "effect-aware plans on source.transitions, and the run replays a log, so there is no"
              + " exact prediction.");
    }
    // Tables spend their rate only where the link is just as it was modelled.
    boolean paces = budget.isHard() || budget.isCapped() || !isLinkExact();
    SpendingRules rules = paces ? budget.hardOver(scenario.slots()) : budget;
    Schedule schedule = paces ? paced() : Planner.scheduleOf(forecast.tables(), scenario);
    boolean mayLose =
        scenario.hasWindows() || models.stream().anyMatch(model -> model.link().needsWait());
    if (mayLose
        && new Rehearsal(models, rules, scenario.slots()).timerWins(schedule, timer.get())) {
      warnings.add(
          "effect-aware runs a timer here, because on its own model that beats its best table. "
              + whyTheTimerWins());
      return new Plan(
          PolicyKind.EFFECT_AWARE, scenario, models, timer.get(), budget, forecast, warnings);
    }
    return new Plan(PolicyKind.EFFECT_AWARE, scenario, models, schedule, rules, forecast, warnings);
  }

  private String whyTheTimerWins() {
    if (models.stream().anyMatch(model -> model.link().maxDelaySlots() > 0)) {
      return "A table waits for each answer, and a timer can have several queries out at once.";
    }
    return isLinkExact()
        ? "There is too little to choose within this budget and window."
        : "The table knows only a summary of this link's losses.";
  }

  private Schedule paced() {
    return sensors.isPlain(models.get(0)) && !scenario.hasWindows()
        ? new PolicySchedule(PacedPolicy.solve(problem(), sensors.objective(), scenario.slots()))
        : Ladder.schedule(models);
  }

  private Plan.Forecast plain() {
    Solution solution = Solver.solve(problem(), sensors.objective());
    var table = new WaitTable(solution.table(), null);
    return forecast(
        List.of(table),
        List.of(
            scenario.measuresTruth()
                ? models.get(0).predict(table, scenario.measures())
                : SensorModel.named(solution.predicted())),
        solution.queryPrice() * scenario.roster().weightOf(0));
  }

  private Plan.Forecast general() {
    sensors.checkSolvable();
    FleetSolver.Optimum optimum =
        FleetSolver.solve(models, budget.perSlot(), budget.queriesPerSlot());
    return forecast(
        optimum.tables(),
        IntStream.range(0, models.size())
            .parallel()
            .mapToObj(
                group ->
                    models.get(group).predict(optimum.tables().get(group), scenario.measures()))
            .toList(),
        optimum.price() * budget.costOfAll(scenario.roster()) / scenario.roster().sensors());
  }

  private Plan.Forecast forecast(
      List<WaitTable> tables, List<Map<Measure, Double>> planned, double queryPrice) {
    return new Plan.Forecast(
        tables, planned, isLinkExact() && !scenario.replays(), queryPrice, List.of());
  }

  private boolean isLinkExact() {
    return models.stream().allMatch(model -> model.link().exact());
  }

  private Problem problem() {
    return models.get(0).sensor().problem(budget.perSlot());
  }
}
