package dev.pullwise.experiment.plan;

import dev.pullwise.actuation.ActuationPlan;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A policy made ready for one scenario.
 *
 * @param rules the scenario's, or harder ones for a policy that paces itself under a mean budget
 */
public record Plan(
    PolicyKind kind,
    Scenario scenario,
    List<SensorModel> models,
    Schedule schedule,
    SpendingRules rules,
    Forecast forecast,
    List<String> warnings) {
  /**
   * What solving has shown.
   *
   * @param tables one for each group of sensors, or none; under pacing, those for the budget's own
   *     rate
   * @param planned each group's long-run figures in the solver's model, which may leave parts of
   *     the scenario out
   * @param exact whether it leaves nothing out
   * @param queryPrice what one more query would add to the aim; NaN unless solved exactly
   * @param history algorithm-1's mean value after each iteration
   */
  public record Forecast(
      List<WaitTable> tables,
      List<Map<Measure, Double>> planned,
      boolean exact,
      double queryPrice,
      List<Double> history) {
    static final Forecast NONE = of(List.of(), List.of(), false);

    static Forecast of(List<WaitTable> tables, List<Map<Measure, Double>> planned, boolean exact) {
      return new Forecast(tables, planned, exact, Double.NaN, List.of());
    }
  }

  public Measure aim() {
    return scenario.policy().aim();
  }

  /** The figures of all sensors together, in the solver's model. Empty if there are none. */
  public Map<Measure, Double> planned() {
    return forecast.planned().isEmpty()
        ? Map.of()
        : SensorModel.ofFleet(models, forecast.planned());
  }

  /** What the planned queries cost per slot. */
  public double plannedCost() {
    return IntStream.range(0, forecast.planned().size()).mapToDouble(this::plannedCost).sum();
  }

  /** The same for one group of sensors. */
  public double plannedCost(int group) {
    return models.get(group).sensor().count()
        * rules.costs().get(group)
        * forecast.planned().get(group).getOrDefault(Measure.QUERY_RATE, 0.0);
  }

  Plan warning(String warning) {
    return new Plan(
        kind,
        scenario,
        models,
        schedule,
        rules,
        forecast,
        Stream.concat(warnings.stream(), Stream.of(warning)).toList());
  }

  /** Whether the planned figures are exact for a run of the scenario. */
  public boolean predicts() {
    return forecast.exact() && !rules.isHard() && !rules.isCapped() && !runsTimer();
  }

  /** Whether effect-aware found that a timer beats its own tables. */
  public boolean runsTimer() {
    return kind == PolicyKind.EFFECT_AWARE
        && (schedule instanceof RivalSchedule
            || (schedule instanceof PolicySchedule lone
                && lone.policy() instanceof PeriodicPolicy));
  }

  /** The greatest of any sensor. */
  public int maxAge() {
    return models.stream().mapToInt(model -> model.sensor().goe().maxAge()).max().orElseThrow();
  }

  public Job job(Job.Traced traced, boolean refereed) {
    return new Job(
        scenario,
        scenario.replications(),
        actuation(rules, scenario.slotDuration()),
        refereed,
        traced);
  }

  /** A run in virtual time that no budget or cap holds back. */
  public Job unbounded(int replications, boolean refereed) {
    return new Job(
        scenario,
        replications,
        actuation(
            new SpendingRules(
                rules.costs(), rules.perSlot(), SpendingRules.NO_WINDOW, SpendingRules.NO_CAP),
            Duration.ZERO),
        refereed,
        Job.Traced.NOTHING);
  }

  private ActuationPlan actuation(SpendingRules spending, Duration slotDuration) {
    return new ActuationPlan(
        new ActuationRole.Orders(
            schedule,
            models.stream().map(SensorModel::goeScores).toList(),
            spending,
            scenario.slots(),
            scenario.warmUp(),
            kind == PolicyKind.ADAPTIVE ? scenario.hours() : null),
        models.stream().mapToInt(model -> model.sensor().delay().maxSlots()).max().orElseThrow(),
        slotDuration);
  }
}
