package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Outside;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.InputException;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Plans the policies of one scenario. Each gets the planner that {@link Policies} names, and they
 * share the optimum.
 */
public final class Planner {
  private final Scenario scenario;
  private final List<Outside> own;
  private final SensorModels sensors;
  private final List<SensorModel> models;
  private final Schedules schedules;
  private final Map<PolicyKind, Plan> plans = new EnumMap<>(PolicyKind.class);
  private @Nullable Optimum optimum;

  public Planner(Scenario scenario) {
    this(scenario, List.of());
  }

  /** With the schedules of {@link PolicyKind#OWN}. The first is the one that leads. */
  public Planner(Scenario scenario, List<Outside> own) {
    this.own = own;
    this.scenario = scenario;
    sensors = scenario.origin().withLocation(() -> new SensorModels(scenario));
    models = sensors.all;
    schedules = new Schedules(scenario, models);
  }

  public Scenario scenario() {
    return scenario;
  }

  /** Solves on first use. A baseline gets {@code policy.rate}, or else what the budget buys. */
  public Plan plan(PolicyKind kind) {
    return plans.computeIfAbsent(
        kind,
        unused -> {
          Double rate = scenario.policy().rate();
          return rate != null ? atRate(kind, rate) : atTheCostOf(kind, schedules.affordableRate());
        });
  }

  /** A baseline that spends what asking each sensor at this rate would, at its greatest cost. */
  public Plan atTheCostOf(PolicyKind kind, double evenRate) {
    return CostMatch.isNeeded(kind, scenario)
        ? reallySpending(kind, evenRate)
        : atRate(kind, evenRate);
  }

  /** The same by trials, which also allow for the turns that {@code only_if} blocks. */
  public Plan reallySpending(PolicyKind kind, double evenRate) {
    return CostMatch.plan(rate -> atRate(kind, rate), evenRate);
  }

  /** The rate is each sensor's, and for baselines alone. */
  public Plan atRate(PolicyKind kind, double rate) {
    return planned(kind, rate, own.isEmpty() ? null : own.get(0));
  }

  /** The policies from outside, but for the one that leads. */
  public List<Plan> furtherOwn() {
    return own.stream()
        .skip(1)
        .map(each -> planned(PolicyKind.OWN, schedules.affordableRate(), each))
        .toList();
  }

  private Plan planned(PolicyKind kind, double rate, @Nullable Outside outside) {
    var planning = new Planning(kind, rate, scenario, sensors, this::optimum, outside);
    return scenario.origin().withLocation(() -> new Capabilities(kind).plan(planning));
  }

  /**
   * Under a cap, the optimum with the cap kept only on average. Empty where that is no bound,
   * because a policy could do what the solver's model leaves out: have several queries out at once,
   * or follow a replay.
   */
  public Map<NamedMeasure, Double> bound() {
    boolean bounds =
        scenario.budget().isCapped()
            && !scenario.hasVariables()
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

  private Optimum optimum() {
    optimum = optimum != null ? optimum : Optimum.solve(scenario, sensors);
    return optimum;
  }
}
