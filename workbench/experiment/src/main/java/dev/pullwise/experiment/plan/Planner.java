package dev.pullwise.experiment.plan;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.pullwise.files.InputException;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.learn.Prior;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.MarkovianPolicy;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.policy.TablePolicy;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.WindowAllowance;
import dev.pullwise.model.solver.Algorithm1;
import dev.pullwise.model.solver.PartialViews;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans the policies of one scenario. This is where a policy's kind becomes a schedule. */
public final class Planner {
  private final Scenario scenario;
  private final Scenario.Choice choice;
  private final SensorModels sensors;
  private final List<SensorModel> models;
  private final Forecaster forecaster;
  private final Map<PolicyKind, Plan> plans = new EnumMap<>(PolicyKind.class);
  private @Nullable EffectAware optimum;

  public Planner(Scenario scenario) {
    this.scenario = scenario;
    choice = scenario.policy();
    sensors = scenario.origin().blaming(() -> new SensorModels(scenario));
    models = sensors.all;
    forecaster = new Forecaster(scenario, sensors);
  }

  public Scenario scenario() {
    return scenario;
  }

  /** Solves on first use. A baseline gets {@code policy.rate}, or else what the budget buys. */
  public Plan plan(PolicyKind kind) {
    return plans.computeIfAbsent(
        kind, unused -> atRate(kind, requireNonNullElse(choice.rate(), affordableRate())));
  }

  /** The rate is each sensor's, and for baselines alone. */
  public Plan atRate(PolicyKind kind, double rate) {
    return scenario
        .origin()
        .blaming(
            () -> {
              if (kind.listed(scenario.isFleet()) == PolicyKind.Listed.NEVER) {
                throw new ModelException(
                    "policy.kind",
                    "The policy "
                        + kind
                        + " has no meaning for a fleet. Use one of "
                        + Stream.of(PolicyKind.values())
                            .filter(other -> other.listed(true) != PolicyKind.Listed.NEVER)
                            .map(PolicyKind::toString)
                            .collect(joining(", "))
                        + ".");
              }
              return switch (kind) {
                case EFFECT_AWARE -> optimum().plan(() -> timer(affordableRate()));
                case ALGORITHM_1 ->
                    forecaster.ofAlgorithm1(
                        Algorithm1.solve(
                            problem(), sensors.objective(), choice.eta(), choice.discount()));
                case QAOI_AWARE ->
                    forecaster.ofTable(
                        kind, PartialViews.qaoiAware(problem(), sensors.objective()));
                case VOI_AWARE ->
                    forecaster.ofTable(kind, PartialViews.voiAware(problem(), sensors.objective()));
                case PERIODIC ->
                    scenario.isFleet()
                        ? forecaster.unsolved(kind, timer(rate))
                        : forecaster.blind(kind, new PeriodicPolicy(rate));
                case BINOMIAL ->
                    scenario.isFleet()
                        ? forecaster.unsolved(kind, rival(RivalSchedule.Rule.AT_RANDOM, rate))
                        : forecaster.ofTable(
                            kind, Table.of(1, problem().source().levels(), (age, level) -> rate));
                case MARKOVIAN -> forecaster.blind(kind, new MarkovianPolicy(rate));
                case TABLE ->
                    forecaster.ofTables(
                        kind,
                        given(
                            choice.tables().isEmpty() ? null : choice.tables(),
                            kind,
                            "table",
                            "policy.pull_from_age or policy.file"));
                case OLDEST_FIRST ->
                    forecaster.unsolved(kind, rival(RivalSchedule.Rule.OLDEST_FIRST, rate));
                case MAX_WEIGHT ->
                    forecaster.unsolved(kind, rival(RivalSchedule.Rule.MAX_WEIGHT, rate));
                case INDEX -> forecaster.unsolved(kind, rival(RivalSchedule.Rule.FORMULA, rate));
                case ADAPTIVE -> adaptive();
              };
            });
  }

  /**
   * Under a cap, the optimum with the cap kept only on average. Empty without a cap, or if max_age
   * allows no table.
   */
  public Map<Measure, Double> bound() {
    try {
      return scenario.budget().isCapped()
          ? SensorModel.ofFleet(models, optimum().forecast.planned())
          : Map.of();
    } catch (ModelException | InputException unsolvable) {
      return Map.of();
    }
  }

  static Schedule scheduleOf(List<WaitTable> tables, Scenario scenario) {
    return scenario.isFleet() || tables.get(0).retry() != null
        ? new TableSchedule(tables)
        : new PolicySchedule(new TablePolicy(tables.get(0).first()));
  }

  private EffectAware optimum() {
    optimum = optimum != null ? optimum : new EffectAware(scenario, sensors);
    return optimum;
  }

  private double affordableRate() {
    double round = scenario.budget().costOfAll(scenario.roster());
    double perSlot =
        scenario.hasWindows()
            ? WindowAllowance.usable(scenario.budget())
            : scenario.budget().perSlot();
    return perSlot >= round ? 1 : perSlot / round;
  }

  private Problem problem() {
    return models.get(0).sensor().problem(scenario.budget().perSlot());
  }

  private Schedule timer(double rate) {
    return scenario.isFleet()
        ? rival(RivalSchedule.Rule.IN_TURN, rate)
        : new PolicySchedule(new PeriodicPolicy(rate));
  }

  private Schedule rival(RivalSchedule.Rule rule, double rate) {
    return new RivalSchedule(
        rule,
        rule == RivalSchedule.Rule.FORMULA
            ? given(
                choice.index(), PolicyKind.INDEX, "formula", "policy.index, as in weight * age^2")
            : "",
        rate * scenario.budget().costOfAll(scenario.roster()),
        models.stream()
            .map(
                model ->
                    new RivalSchedule.Traits(
                        model.sensor().weight(),
                        model.link().meanLoss(),
                        model.sensor().source().values()))
            .toList());
  }

  private Plan adaptive() {
    List<Prior> priors =
        IntStream.range(0, models.size())
            .mapToObj(
                group -> {
                  Sensor sensor = models.get(group).sensor();
                  Transitions transitions =
                      choice.startsFromScenario() ? sensor.source().transitions() : null;
                  Drift drift =
                      transitions == null || choice.aim() != Measure.ERROR
                          ? null
                          : Objects.requireNonNullElseGet(
                              scenario.entries().get(group).drift(),
                              () -> Drift.of(transitions, sensor.truth()));
                  return new Prior(
                      sensor.weight(),
                      sensor.delay().maxSlots(),
                      models.get(group).goeScores(),
                      sensor.truth(),
                      transitions,
                      drift,
                      false);
                })
            .toList();
    // A learner can't promise a mean, so it counts.
    return new Plan(
        PolicyKind.ADAPTIVE,
        scenario,
        models,
        new AdaptiveSchedule(choice.aim(), priors),
        scenario.budget().hardOver(scenario.slots()),
        Plan.Forecast.NONE,
        sensors.notes);
  }

  private static <T> T given(@Nullable T part, PolicyKind kind, String what, String cure) {
    if (part == null) {
      throw new ModelException(
          "policy.kind",
          "The policy is " + kind + ", but no " + what + " is given. Add " + cure + ".");
    }
    return part;
  }
}
