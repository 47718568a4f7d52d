package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Forecast;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.Ladder;
import dev.pullwise.model.plan.Rehearsal;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.PacedPolicy;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides what {@code effect-aware} runs: the best tables under a mean budget, and an index against
 * a moving price under anything harder. Neither is sure to be the best within windows or behind
 * bursts or delay, so there a rehearsal tries simpler plans against it.
 */
final class EffectAware {
  /**
   * The share by which another plan must do better to take the first one's place. A timer needs
   * none.
   */
  private static final double WORTH_A_CHANGE = 0.05;

  private static final double WORTH_SOME_TIMERS = 0.01;

  /** Under this mean age, a short run draws no warning. */
  private static final double LONG_AGE = 100;

  private static final int MANY_SENSORS = 100;

  private final Scenario scenario;
  private final SensorModels sensors;
  private final List<SensorModel> models;
  private final Schedules schedules;
  private final Optimum optimum;
  private final boolean paces;
  private final SpendingRules rules;

  EffectAware(Scenario scenario, SensorModels sensors, Optimum optimum) {
    this.scenario = scenario;
    this.sensors = sensors;
    this.optimum = optimum;
    models = sensors.all;
    schedules = new Schedules(scenario, models);
    SpendingRules budget = scenario.budget();
    // Tables spend their rate only where the link and the source are just as they were modelled.
    paces =
        budget.isHard()
            || budget.isCapped()
            || scenario.roster().sharesLinks()
            || !sensors.areLinksExact()
            || (scenario.replays() && models.stream().anyMatch(SensorModel::drifts));
    rules = paces ? budget.hardOver(scenario.slots()) : budget;
  }

  Plan plan() {
    Decision tables = schedules.ofTables(optimum.tables());
    boolean isPapers = sensors.isPlain() && !scenario.hasWindows();
    Plan plan =
        of(
            paces ? new Decision.Index(index(isPapers), optimum.tables()) : tables,
            optimum.forecast());
    boolean mayLose =
        scenario.hasWindows()
            || scenario.roster().sharesLinks()
            || models.stream().anyMatch(model -> model.link().needsWait());
    if (!mayLose && (!paces || isPapers || scenario.isFleet() || scenario.replays())) {
      return plan;
    }
    var rehearsal = new Rehearsal(models, rules, scenario.slots());
    if (!rehearsal.isPossible()) {
      return plan.warning(
          "This fleet is too large to rehearse against a timer, which may do better on these links"
              + " or within these windows. pullwise compare will show.");
    }
    if (paces
        && !rules.isCapped()
        && !scenario.roster().sharesLinks()
        && !scenario.replays()
        && rehearsal.beats(tables.schedule(), plan.decision().schedule(), WORTH_A_CHANGE)) {
      plan = of(tables, optimum.forecast());
    }
    Plan mixed = withSomeTimers();
    if (mixed != null
        && rehearsal.beats(
            mixed.decision().schedule(), plan.decision().schedule(), WORTH_SOME_TIMERS)) {
      plan = mixed;
    }
    Decision.Timer timer = schedules.timer(schedules.affordableRate());
    if (mayLose && rehearsal.beats(timer.schedule(), plan.decision().schedule(), 0)) {
      plan =
          new Forecaster(scenario, sensors)
              .ofTimer(PolicyKind.EFFECT_AWARE, timer)
              .warning(
                  "effect-aware runs a timer here, because on its own model that beats its best"
                      + " table."
                      + whyTimersWin(timer.tables()));
    }
    Schedule simple = schedules.rule(RivalSchedule.Rule.MAX_WEIGHT, "", schedules.affordableRate());
    return scenario.isFleet() && rehearsal.beats(simple, plan.decision().schedule(), WORTH_A_CHANGE)
        ? plan.warning(
            "On this scenario's own model, max-weight does better than effect-aware. Set the two"
                + " side by side with pullwise compare.")
        : plan;
  }

  private Schedule index(boolean isPapers) {
    return isPapers
        ? new PolicySchedule(
            PacedPolicy.solve(sensors.plainProblem(), sensors.objective(), scenario.slots()))
        : Ladder.schedule(models, usualPrice());
  }

  /**
   * The price that a run keeps close to, where that saves solving: for many sensors that compete
   * for the budget alone, on links that are slow to solve. Else 0.
   */
  private double usualPrice() {
    Roster roster = scenario.roster();
    boolean keepsClose =
        roster.sensors() >= MANY_SENSORS
            && !rules.isCapped()
            && !roster.sharesLinks()
            && !scenario.hasWindows()
            && !scenario.hasVariables();
    return keepsClose && models.stream().anyMatch(model -> model.link().needsWait())
        ? optimum.forecast().queryPrice()
            * roster.links()
            / rules.costOfAll(roster)
            * roster.sensors()
        : 0;
  }

  /**
   * Gives a timer to each sensor whose share of the budget is more than a table can spend, since a
   * table waits for each answer. Null if no sensor is such, or if it is alone.
   */
  private @Nullable Plan withSomeTimers() {
    if (models.size() == 1
        || scenario.roster().sharesLinks()
        || models.stream().allMatch(model -> model.link().maxDelaySlots() == 0)) {
      return null;
    }
    List<SensorModel> unhindered =
        models.stream()
            .map(model -> model.link().maxDelaySlots() > 0 ? model.withoutWaiting() : model)
            .toList();
    List<WaitTable> tables;
    try {
      tables = solve(unhindered);
      List<Integer> timed =
          IntStream.range(0, models.size()).filter(overlapsIn(unhindered, tables)).boxed().toList();
      if (timed.isEmpty()) {
        return null;
      }
      tables =
          new ArrayList<>(
              solve(
                  IntStream.range(0, models.size())
                      .mapToObj(group -> (timed.contains(group) ? unhindered : models).get(group))
                      .toList()));
      for (int group : timed) {
        tables.set(
            group,
            WaitTable.timer(
                rateOf(unhindered.get(group), tables.get(group)),
                tables.get(group).first().levels()));
      }
      List<String> names =
          timed.stream().map(group -> Text.quote(models.get(group).sensor().name())).toList();
      return of(
              schedules.ofTables(tables),
              Forecast.of(
                  Optimum.figures(scenario, models, tables),
                  "some sensors are on a timer behind a delay"))
          .warning(
              "effect-aware asks "
                  + Text.some(names)
                  + " by a timer, because on its own model that beats the best table."
                  + whyTimersWin(tables));
    } catch (ModelException unaffordable) {
      return null;
    }
  }

  private IntPredicate overlapsIn(List<SensorModel> unhindered, List<WaitTable> tables) {
    return group -> overlaps(group, rateOf(unhindered.get(group), tables.get(group)));
  }

  /** Whether a query at this rate leaves before the answer to the last one can be in. */
  private boolean overlaps(int group, double rate) {
    return rate * models.get(group).link().maxDelaySlots() > 1;
  }

  private List<WaitTable> solve(List<SensorModel> solved) {
    return FleetSolver.solve(solved, rules.perSlot(), rules.sensorsPerSlot(scenario.roster()))
        .tables();
  }

  private static double rateOf(SensorModel model, WaitTable table) {
    return model.predict(table, List.of()).getOrDefault(Measure.QUERY_RATE, 0.0);
  }

  private String whyTimersWin(List<WaitTable> tables) {
    return IntStream.range(0, models.size())
            .anyMatch(group -> overlaps(group, tables.get(group).timerRate()))
        ? " A table waits for each answer, and this timer has several queries out at once."
        : "";
  }

  private Plan of(Decision decision, Forecast forecast) {
    var plan =
        new Plan(
            PolicyKind.EFFECT_AWARE,
            scenario,
            models,
            decision,
            rules,
            forecast,
            Stream.concat(
                    sensors.warningsOfForcedPulls().stream(),
                    optimum.warnings().stream().filter(unused -> !paces))
                .toList());
    double age =
        forecast.planned().stream()
            .mapToDouble(figures -> figures.getOrDefault(Measure.AGE, 0.0))
            .max()
            .orElse(0);
    if (plan.predicts() && age > Math.max(LONG_AGE, scenario.slots() / 4.0)) {
      plan =
          plan.warning(
              "effect-aware lets a reading grow "
                  + Text.count(Math.round(age), "slot")
                  + " old on average, so a run of "
                  + Text.count(scenario.slots(), "slot")
                  + " may not reach its long-run prediction. Raise slots"
                  + (scenario.hasVariables() ? "." : ", or write a smaller goe.max_age."));
    }
    return scenario.replays() && !paces
        ? plan.warning(
            "effect-aware plans on source.transitions, and the run replays a log, so there is no"
                + " exact prediction, and it may spend more or less than the budget.")
        : plan;
  }
}
