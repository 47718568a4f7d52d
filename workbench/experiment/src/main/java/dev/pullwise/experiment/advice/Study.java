package dev.pullwise.experiment.advice;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.store.SavedPoint;
import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.GoeKeys;
import dev.pullwise.scenario.keys.PolicyKind;
import dev.pullwise.scenario.keys.RunKeys;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A fitted scenario under each {@link Choice}, at its own budget and at some others. It is a sweep
 * like any other.
 */
public final class Study {
  /** The scenario's own budget comes first, since a sweep draws its first point in detail. */
  private static final double[] BUDGETS = {1, 0.25, 0.5, 2, 4, 8};

  private static final double DAY_SECONDS = 86_400;

  /** A gain under so many percent is not worth a change. */
  private static final double WORTHWHILE = 3;

  /**
   * How one choice did at one budget.
   *
   * @param error the aim's score
   * @param changePercent from the timer's
   * @param messagesPerDay those that are paid for; NaN for a log without times
   */
  public record Scored(
      Choice choice,
      double error,
      double ci95,
      double changePercent,
      double messagesPerDay,
      double messagesPerSlot) {
    /** The intervals are taken as if the luck were not shared, which is the safe side. */
    public boolean clearlyBeats(Scored other) {
      return other.error - error
          > Math.max(
              WORTHWHILE / 100 * other.error,
              Double.isNaN(ci95) ? 0 : Math.hypot(ci95, other.ci95));
    }
  }

  private final Scenario scenario;
  private final PolicyKind polling;
  private final Experiment experiment;

  public Study(Path fitted) {
    ScenarioFile file = ScenarioFile.open(fitted);
    scenario = file.read(List.of());
    polling =
        scenario.policy().aim() == Measure.ERROR ? PolicyKind.ADAPTIVE : PolicyKind.EFFECT_AWARE;
    experiment =
        new Experiment(
            Experiment.Kind.SWEEP,
            Arrays.stream(BUDGETS)
                .filter(
                    times ->
                        times * scenario.evenRate() <= 1 + 1e-9
                            && (times >= 1 || times * scenario.evenRate() * scenario.slots() >= 10))
                .mapToObj(
                    times ->
                        new GridPoint(
                            file,
                            Stream.concat(patienceFor(times).stream(), virtualTime()).toList(),
                            List.of(
                                Assignment.parse(
                                    BudgetKeys.PER_SLOT.name()
                                        + "="
                                        + Text.rounded(times * scenario.budget().perSlot(), 12))),
                            List.of(polling, PolicyKind.ON_CHANGE, PolicyKind.PERIODIC)))
                .toList());
  }

  public Scenario scenario() {
    return scenario;
  }

  public Experiment experiment() {
    return experiment;
  }

  /** The policy that a choice runs. */
  public PolicyKind kindOf(Choice choice) {
    return choice == Choice.TIMER
        ? PolicyKind.PERIODIC
        : choice == Choice.SEND_ON_CHANGE ? PolicyKind.ON_CHANGE : polling;
  }

  /** At the scenario's own budget. */
  public Plan planOf(Choice choice) {
    return experiment.planner(0).plan(kindOf(choice));
  }

  /** The estimate is scored by its error alone. Under any other aim it changes nothing. */
  public boolean scoresTheEstimate() {
    return scenario.policy().aim() == Measure.ERROR && scenario.estimates();
  }

  /** NaN for a log without times. */
  public double slotsPerDay() {
    return scenario.slotLength().isZero()
        ? Double.NaN
        : DAY_SECONDS * 1e9 / scenario.slotLength().toNanos();
  }

  public RunResult resultOf(Choice choice, SavedPoint point) {
    return point.results().stream()
        .filter(result -> result.policy().equals(kindOf(choice).toString()))
        .findFirst()
        .orElseThrow();
  }

  public Scored scored(Choice choice, SavedPoint point) {
    RunResult result = resultOf(choice, point);
    MeanWithInterval error =
        choice == Choice.POLL_AND_ESTIMATE && scoresTheEstimate()
            ? result.measured(Measures.ESTIMATE_ERROR)
            : result.measured(result.aim());
    double timer = resultOf(Choice.TIMER, point).measured(result.aim()).mean();
    double rate = result.measured(Measure.QUERY_RATE).mean();
    return new Scored(
        choice,
        error.mean(),
        error.ci95(),
        error.mean() == timer ? 0 : 100 * (error.mean() / timer - 1),
        rate * slotsPerDay(),
        rate);
  }

  /** Advice must not depend on whether this machine keeps time. */
  private Stream<Assignment> virtualTime() {
    return scenario.slotDuration().isZero()
        ? Stream.empty()
        : Stream.of(Assignment.parse(RunKeys.SLOT_DURATION.name() + "=virtual"));
  }

  /** A smaller budget lets a sensor go unheard for longer, as {@code fit} would have it. */
  private List<Assignment> patienceFor(double times) {
    Sensor first = scenario.sensors().get(0);
    int levels = Arrays.stream(scenario.roster().levels()).max().orElseThrow();
    return scenario.entries().get(0).autoMaxAge() || times == 1
        ? List.of()
        : List.of(
            Assignment.parse(
                GoeKeys.MAX_AGE.name()
                    + "="
                    + (int)
                        Math.min(
                            Math.floor((double) Limits.STATES / levels),
                            Math.ceil(first.goe().maxAge() / times))));
  }
}
