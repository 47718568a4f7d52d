package dev.pullwise.experiment.policies;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Forecast;
import dev.pullwise.experiment.plan.Outside;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.InputException;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.learn.Prior;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.solver.Algorithm1;
import dev.pullwise.model.solver.PartialViews;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans the policies of one scenario. This is where a policy's kind becomes a {@link Decision}. */
public final class Planner {
  private final Scenario scenario;
  private final Scenario.Choice choice;
  private final @Nullable Outside own;
  private final SensorModels sensors;
  private final List<SensorModel> models;
  private final Schedules schedules;
  private final Forecaster forecaster;
  private final Map<PolicyKind, Plan> plans = new EnumMap<>(PolicyKind.class);
  private @Nullable Optimum optimum;

  public Planner(Scenario scenario) {
    this(scenario, null);
  }

  /** With a schedule for {@link PolicyKind#OWN}. */
  public Planner(Scenario scenario, @Nullable Outside own) {
    this.own = own;
    this.scenario = scenario;
    choice = scenario.policy();
    sensors = scenario.origin().withLocation(() -> new SensorModels(scenario));
    models = sensors.all;
    schedules = new Schedules(scenario, models);
    forecaster = new Forecaster(scenario, sensors);
  }

  public Scenario scenario() {
    return scenario;
  }

  /** Solves on first use. A baseline gets {@code policy.rate}, or else what the budget buys. */
  public Plan plan(PolicyKind kind) {
    return plans.computeIfAbsent(
        kind,
        unused -> atRate(kind, requireNonNullElse(choice.rate(), schedules.affordableRate())));
  }

  /** The rate is each sensor's, and for baselines alone. */
  public Plan atRate(PolicyKind kind, double rate) {
    return scenario.origin().withLocation(() -> decide(kind, rate));
  }

  /**
   * Under a cap, the optimum with the cap kept only on average. Empty where that is no bound,
   * because a policy could do what the solver's model leaves out: have several queries out at once,
   * or follow a replay.
   */
  public Map<NamedMeasure, Double> bound() {
    boolean bounds =
        scenario.budget().isCapped()
            && !scenario.roster().sharesLinks()
            && models.stream()
                .allMatch(model -> model.link().maxDelaySlots() == 0 && !model.drifts());
    try {
      return bounds && !scenario.replays() && sensors.areLinksExact()
          ? SensorModel.fleetFigures(models, optimum().forecast().planned())
          : Map.of();
    } catch (ModelException | InputException unsolvable) {
      return Map.of();
    }
  }

  private Plan decide(PolicyKind kind, double rate) {
    if (kind.listed(scenario.isFleet()) == PolicyKind.Listed.NEVER) {
      throw new ModelException(
          "policy.kind",
          "The policy "
              + kind
              + " has no meaning for a fleet. Use one of "
              + PolicyKind.named().stream()
                  .filter(other -> other.listed(true) != PolicyKind.Listed.NEVER)
                  .map(PolicyKind::toString)
                  .collect(joining(", "))
              + ".");
    }
    Objective objective = sensors.objective();
    return switch (kind) {
      case EFFECT_AWARE -> new EffectAware(scenario, sensors, optimum()).plan();
      case ALGORITHM_1 ->
          forecaster.ofAlgorithm1(
              Algorithm1.solve(sensors.plainProblem(), objective, choice.eta(), choice.discount()));
      case QAOI_AWARE ->
          forecaster.ofTable(kind, PartialViews.qaoiAware(sensors.plainProblem(), objective));
      case VOI_AWARE ->
          forecaster.ofTable(kind, PartialViews.voiAware(sensors.plainProblem(), objective));
      case PERIODIC -> forecaster.ofTimer(kind, schedules.timer(rate));
      case BINOMIAL ->
          scenario.isFleet()
              ? rule(kind, RivalSchedule.Rule.AT_RANDOM, rate)
              : forecaster.ofTable(
                  kind, Table.of(1, scenario.roster().levels()[0], (age, level) -> rate));
      case MARKOVIAN -> forecaster.ofMarkovian(rate);
      case TABLE ->
          forecaster.ofTables(
              kind,
              given(
                  choice.tables().isEmpty() ? null : choice.tables(),
                  kind,
                  "table",
                  "policy.pull_from_age or policy.file"));
      case OLDEST_FIRST -> rule(kind, RivalSchedule.Rule.OLDEST_FIRST, rate);
      case MAX_WEIGHT -> rule(kind, RivalSchedule.Rule.MAX_WEIGHT, rate);
      case INDEX -> {
        RivalSchedule index =
            schedules.rule(
                RivalSchedule.Rule.FORMULA,
                given(choice.index(), kind, "formula", "policy.index, as in weight * age^2"),
                rate);
        index.checkFormula();
        yield forecaster.ofRule(kind, index);
      }
      case ADAPTIVE -> adaptive();
      case OWN -> forecaster.ofRule(kind, requireNonNull(own));
      case PUSH -> new PushPlanner(scenario, sensors).plan();
      case ON_CHANGE -> new OnChangePlanner(scenario, sensors).plan();
    };
  }

  private Plan rule(PolicyKind kind, RivalSchedule.Rule rule, double rate) {
    return forecaster.ofRule(kind, schedules.rule(rule, "", rate));
  }

  private Optimum optimum() {
    optimum = optimum != null ? optimum : Optimum.solve(scenario, sensors);
    return optimum;
  }

  private Plan adaptive() {
    if (models.stream().allMatch(model -> model.link().meanLoss() < 1)) {
      sensors.checkAffordable();
    }
    // A learner of error takes only its levels and its max_age from the scores, so sensors can
    // share those large tables.
    Map<Object, Scores> shared = new HashMap<>();
    List<Prior> priors =
        IntStream.range(0, models.size())
            .mapToObj(
                group -> {
                  Sensor sensor = models.get(group).sensor();
                  Object alike =
                      choice.aim() == Measure.ERROR
                          ? List.of(sensor.source().levels(), sensor.goe().maxAge())
                          : group;
                  return prior(
                      group,
                      shared.computeIfAbsent(alike, unused -> models.get(group).goeScores()));
                })
            .toList();
    // A learning policy can't predict its own query rate, so it tracks what it has spent.
    return new Plan(
        PolicyKind.ADAPTIVE,
        scenario,
        models,
        new Decision.Learner(new AdaptiveSchedule(Measures.solvable(choice.aim()), priors)),
        scenario.budget().hardOver(scenario.slots()),
        Forecast.none("it learns as it polls"),
        sensors.warningsOfForcedPulls());
  }

  private Prior prior(int group, Scores scores) {
    Sensor sensor = models.get(group).sensor();
    Transitions transitions = choice.startsFromScenario() ? sensor.source().transitions() : null;
    Drift drift =
        transitions == null || choice.aim() != Measure.ERROR
            ? null
            : Objects.requireNonNullElseGet(
                scenario.entries().get(group).drift(), () -> Drift.of(transitions, sensor.truth()));
    return new Prior(
        sensor.weight(),
        sensor.delay().maxSlots(),
        scores,
        sensor.truth(),
        transitions,
        drift,
        false);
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
