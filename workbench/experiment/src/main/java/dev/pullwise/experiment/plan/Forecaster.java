package dev.pullwise.experiment.plan;

import dev.pullwise.files.Text;
import dev.pullwise.model.Table;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.Algorithm1;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Says what a policy that is already decided will do, and warns where that can't be told or is over
 * the budget.
 */
final class Forecaster {
  private final Scenario scenario;
  private final SensorModels sensors;
  private final List<SensorModel> models;

  Forecaster(Scenario scenario, SensorModels sensors) {
    this.scenario = scenario;
    this.sensors = sensors;
    models = sensors.all;
  }

  Plan ofTable(PolicyKind kind, Table table) {
    return ofTables(kind, List.of(new WaitTable(table, null)));
  }

  Plan ofTables(PolicyKind kind, List<WaitTable> tables) {
    return of(kind, Planner.scheduleOf(tables, scenario), forecast(tables));
  }

  Plan blind(PolicyKind kind, Policy policy) {
    return of(
        kind,
        new PolicySchedule(policy),
        Plan.Forecast.of(
            List.of(),
            List.of(models.get(0).simplified().predictBlind(policy, scenario.measures())),
            unmodelled(0).isEmpty()));
  }

  Plan unsolved(PolicyKind kind, Schedule schedule) {
    return of(kind, schedule, Plan.Forecast.NONE);
  }

  Plan ofAlgorithm1(Algorithm1.Result result) {
    Plan.Forecast plain = forecast(List.of(new WaitTable(result.table(), null)));
    String cause =
        plain.planned().get(0).getOrDefault(Measure.QUERY_RATE, 0.0) > result.believedRate() + 1e-9
            ? "It plans as if the source took one step between updates, but this source has memory"
                + " and moves on while the link waits."
            : "It mixes its last two tables by the fixed weight policy.eta, whatever that spends.";
    return of(
        PolicyKind.ALGORITHM_1,
        Planner.scheduleOf(plain.tables(), scenario),
        new Plan.Forecast(
            plain.tables(), plain.planned(), plain.exact(), Double.NaN, result.history()),
        cause + " effect-aware plans within the budget.");
  }

  /** A table without a retry rule is judged as if the loss were independent and nothing delayed. */
  private Plan.Forecast forecast(List<WaitTable> tables) {
    return Plan.Forecast.of(
        tables,
        IntStream.range(0, tables.size())
            .mapToObj(
                group ->
                    (tables.get(group).retry() == null
                            ? models.get(group).simplified()
                            : models.get(group))
                        .predict(tables.get(group), scenario.measures()))
            .toList(),
        IntStream.range(0, tables.size())
            .allMatch(
                group ->
                    tables.get(group).retry() == null
                        ? unmodelled(group).isEmpty()
                        : models.get(group).link().exact()
                            && scenario.entries().get(group).replay() == null));
  }

  private Plan of(PolicyKind kind, Schedule schedule, Plan.Forecast forecast) {
    return of(kind, schedule, forecast, "budget.enforce: hard would cut it off.");
  }

  private Plan of(
      PolicyKind kind, Schedule schedule, Plan.Forecast forecast, String ifOverspending) {
    List<String> warnings = new ArrayList<>(sensors.notes);
    if (!kind.isBaseline() && kind != PolicyKind.TABLE && !forecast.exact()) {
      warnings.add(
          "The models of algorithm-1, qaoi-aware and voi-aware have no "
              + String.join(" and no ", unmodelled(0))
              + ". They plan on source.transitions and the mean loss of "
              + Text.rounded(models.get(0).sensor().loss().mean(), 4)
              + ", so there is no exact prediction.");
    }
    SpendingRules budget = scenario.budget();
    var plan = new Plan(kind, scenario, models, schedule, budget, forecast, warnings);
    double unit = scenario.isFleet() ? 1 : budget.costs().get(0);
    return budget.isHard() || plan.plannedCost() <= budget.perSlot() * (1 + 1e-8)
        ? plan
        : plan.warning(
            kind
                + " is predicted to overspend: "
                + (scenario.isFleet() ? "a cost per slot of " : "a query rate of ")
                + Text.figure(plan.plannedCost() / unit)
                + " against "
                + Text.figure(budget.perSlot() / unit)
                + " allowed. "
                + ifOverspending);
  }

  /** What the paper's model leaves out of one sensor. */
  private List<String> unmodelled(int group) {
    Sensor sensor = models.get(group).sensor();
    return Stream.of(
            scenario.entries().get(group).replay() != null ? "replayed source" : "",
            sensor.loss() instanceof Loss.Independent
                ? ""
                : sensor.loss() instanceof Loss.Replayed ? "replayed loss" : "bursty loss",
            sensor.delay().maxSlots() > 0 ? "delay" : "")
        .filter(part -> !part.isEmpty())
        .toList();
  }
}
