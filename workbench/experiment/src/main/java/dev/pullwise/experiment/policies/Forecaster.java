package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Forecast;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Table;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.LongRunFigures;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.MarkovianPolicy;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.Algorithm1;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Says what a policy that is already decided will do, and warns where that can't be told or is over
 * the budget.
 */
final class Forecaster {

  private static final String BLIND_TO_VARIABLES =
      "with variables, only a table's figures are worked out";

  private final Scenario scenario;
  private final SensorModels sensors;
  private final List<SensorModel> models;
  private final Schedules schedules;

  Forecaster(Scenario scenario, SensorModels sensors) {
    this.scenario = scenario;
    this.sensors = sensors;
    models = sensors.all;
    schedules = new Schedules(scenario, models);
  }

  Plan ofTable(PolicyKind kind, Table table) {
    return ofTables(kind, List.of(new WaitTable(table, null)));
  }

  /** A table that knows nothing of a sensor's variables does the same in each of their states. */
  Plan ofTables(PolicyKind kind, List<WaitTable> given) {
    List<WaitTable> tables =
        sensors.each(group -> inEveryState(given.get(group), models.get(group).sensor()));
    Decision decision = schedules.ofTables(tables);
    return decision instanceof Decision.Timer timer
        ? ofTimer(kind, timer)
        : of(kind, decision, forecast(tables));
  }

  Plan ofTimer(PolicyKind kind, Decision.Timer timer) {
    if (scenario.hasVariables()) {
      return of(kind, timer, Forecast.none(BLIND_TO_VARIABLES));
    }
    boolean predictable = !scenario.isFleet() && unmodelled(0).isEmpty();
    Plan plan =
        of(
            kind,
            timer,
            predictable ? blind(new PeriodicPolicy(timer.rate())) : forecast(timer.tables()));
    // A timer whose phase runs ahead could end one query over the budget.
    return scenario.replays() && timer.rate() <= schedules.affordableRate()
        ? plan.keptWithin(plan.rules().hardOver(scenario.slots()))
        : plan;
  }

  Plan ofMarkovian(double rate) {
    var policy = new MarkovianPolicy(rate);
    return of(
        PolicyKind.MARKOVIAN,
        new Decision.Rule(new PolicySchedule(policy)),
        scenario.hasVariables() ? Forecast.none(BLIND_TO_VARIABLES) : blind(policy));
  }

  Plan ofRule(PolicyKind kind, Schedule schedule) {
    return of(kind, new Decision.Rule(schedule), Forecast.none("it is a rule of thumb"));
  }

  /**
   * For a rule that ignores what it holds, and runs on each link by itself.
   *
   * @param rates each group's query rate, on any link
   * @param figures for each group, its figures behind independent loss without delay
   */
  Plan ofBlind(
      PolicyKind kind,
      Decision decision,
      IntToDoubleFunction rates,
      IntFunction<Function<Problem, Optional<Prediction>>> figures) {
    if (scenario.hasVariables()) {
      return of(kind, decision, Forecast.none(BLIND_TO_VARIABLES));
    }
    String inexactBecause =
        IntStream.range(0, models.size())
            .mapToObj(this::leftOut)
            .filter(reason -> !reason.isEmpty())
            .findFirst()
            .orElse(
                scenario.budget().isHard() || scenario.budget().isCapped()
                    ? "the budget may hold a query back"
                    : "");
    List<Map<NamedMeasure, Double>> planned =
        sensors.each(
            group ->
                inexactBecause.isEmpty()
                    ? new LongRunFigures(models.get(group))
                        .predictBlind(figures.apply(group), scenario.measures())
                    : Map.<NamedMeasure, Double>of(Measure.QUERY_RATE, rates.applyAsDouble(group)));
    return of(kind, decision, Forecast.of(planned, inexactBecause));
  }

  Plan ofAlgorithm1(Algorithm1.Result result) {
    List<WaitTable> tables = List.of(new WaitTable(result.table(), null));
    Forecast plain = forecast(tables);
    String cause =
        plain.planned().get(0).getOrDefault(Measure.QUERY_RATE, 0.0) > result.believedRate() + 1e-9
            ? "It plans as if the source took one step between updates, but this source has memory"
                + " and moves on while the link waits."
            : "It mixes its last two tables by the fixed weight policy.eta, whatever that spends.";
    return of(
        PolicyKind.ALGORITHM_1,
        schedules.ofTables(tables),
        new Forecast(
            plain.planned(), plain.inexactBecause(), Double.NaN, result.history(), List.of()),
        cause + " effect-aware plans within the budget.");
  }

  /** For a lone sensor's policy that ignores what it holds. */
  private Forecast blind(Policy policy) {
    return Forecast.of(
        List.of(
            new LongRunFigures(models.get(0).simplified())
                .predictBlind(policy::predict, scenario.measures())),
        leftOut(0));
  }

  private Forecast forecast(List<WaitTable> tables) {
    return Optimum.forecast(
        scenario,
        models,
        tables,
        IntStream.range(0, tables.size())
            .mapToObj(group -> inexactBecause(group, tables.get(group)))
            .filter(reason -> !reason.isEmpty())
            .findFirst()
            .orElse(""),
        Double.NaN);
  }

  private String inexactBecause(int group, WaitTable table) {

    if (table.isTimer() && unmodelled(group).isEmpty()) {
      return "a timer's figures are worked out only for a lone sensor";
    }
    boolean followed =
        table.retry() != null
            && models.get(group).link().exact()
            && scenario.entries().get(group).replay() == null;
    return followed ? "" : leftOut(group);
  }

  private String leftOut(int group) {
    return unmodelled(group).isEmpty()
        ? ""
        : "its model leaves out the " + String.join(" and the ", unmodelled(group));
  }

  private Plan of(PolicyKind kind, Decision decision, Forecast forecast) {
    return of(kind, decision, forecast, "budget.enforce: hard would cut it off.");
  }

  private Plan of(PolicyKind kind, Decision decision, Forecast forecast, String ifOverspending) {

    SpendingRules budget = scenario.budget();
    var plan = new Plan(kind, scenario, models, decision, budget, forecast, sensors.notes);
    boolean byCost = scenario.isFleet() || scenario.costsVary();
    double unit = byCost ? 1 : budget.costs().get(0);
    return budget.isHard() || plan.plannedCost() <= budget.perSlot() * (1 + 1e-8)
        ? plan
        : plan.warning(
            kind
                + (plan.predicts()
                    ? " is predicted to overspend: "
                    : " overspends on the solver's own model: ")
                + (byCost ? "a cost per slot of " : "a query rate of ")
                + Text.figure(plan.plannedCost() / unit)
                + " against "
                + Text.figure(budget.perSlot() / unit)
                + " allowed. "
                + ifOverspending);
  }

  private static WaitTable inEveryState(WaitTable table, Sensor sensor) {
    int levels = sensor.source().levels();
    int columns = sensor.states().size() * levels;
    if (table.isTimer() || table.first().levels() == columns) {
      return table;
    }
    if (table.retry() != null) {
      throw new ModelException(
          "policy.file",
          "policy.file has a rule for retries, which a sensor with variables can't follow. Export a"
              + " table from this scenario.");
    }
    return new WaitTable(
        Table.of(
            table.first().maxAge(),
            columns,
            (age, column) -> table.first().pullProbability(age, column % levels)),
        null);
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
