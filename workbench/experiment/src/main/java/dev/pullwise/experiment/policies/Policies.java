package dev.pullwise.experiment.policies;

import static dev.pullwise.experiment.policies.Support.BY_THE_OPTIMUM;
import static dev.pullwise.experiment.policies.Support.EXACT;
import static dev.pullwise.experiment.policies.Support.EXACT_IF_MODELLED;
import static dev.pullwise.experiment.policies.Support.NOT_SOLVED;
import static dev.pullwise.experiment.policies.Support.REFUSED;
import static dev.pullwise.experiment.policies.Support.RUNS;
import static dev.pullwise.experiment.policies.Trait.BURSTS;
import static dev.pullwise.experiment.policies.Trait.CAP;
import static dev.pullwise.experiment.policies.Trait.DELAY;
import static dev.pullwise.experiment.policies.Trait.FIRMWARE;
import static dev.pullwise.experiment.policies.Trait.FLEET;
import static dev.pullwise.experiment.policies.Trait.ONE_SENSOR;
import static dev.pullwise.experiment.policies.Trait.OTHER_AIM;
import static dev.pullwise.experiment.policies.Trait.POLL;
import static dev.pullwise.experiment.policies.Trait.REPLAYED_LOSS;
import static dev.pullwise.experiment.policies.Trait.REPLAYED_SOURCE;
import static dev.pullwise.experiment.policies.Trait.SHARED_LINK;
import static dev.pullwise.experiment.policies.Trait.SOLVE;
import static dev.pullwise.experiment.policies.Trait.VARIABLES;
import static dev.pullwise.experiment.policies.Trait.VARIABLES_BEHIND_WAITS;
import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.RetrySchedule;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.solver.PartialViews;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The registry: how each policy is planned, what it supports, and where it is exact. {@link
 * Capabilities} turns that into refusals and warnings.
 */
final class Policies {
  private static final String ONLY_BUILT_IN_AIMS =
      "which can aim only at goe, ngoe, error, wrong, aoii or alarm";

  private Policies() {}

  static PolicyEntry of(PolicyKind kind) {
    return switch (kind) {
      case EFFECT_AWARE ->
          tables(in -> new EffectAware(in.scenario(), in.sensors(), in.optimum().get()).plan())
              .needingLevels(aim -> true)
              .checkedBeside(PolicyKind.ADAPTIVE)
              .refusing(
                  VARIABLES_BEHIND_WAITS,
                  "which is solved with variables only behind independent loss and no delay",
                  "Make the bursts a variable, as in channel.loss: if(jammed, 0.7, 0.1), and remove"
                      + " any delay; or use periodic or index.");
      case TABLE -> tables(Planning::givenTables);
      case ALGORITHM_1 -> fromThePaper(Planning::algorithm1);
      case QAOI_AWARE -> fromThePaper(in -> in.solvedTable(PartialViews::qaoiAware));
      case VOI_AWARE -> fromThePaper(in -> in.solvedTable(PartialViews::voiAware));
      case PERIODIC ->
          schedule(in -> in.forecaster().ofTimer(kind, in.schedules().timer(in.rate())))
              .with(EXACT, ONE_SENSOR, OTHER_AIM);
      case PERIODIC_RETRY ->
          pulling(Policies::retryingTimer)
              .with(EXACT, ONE_SENSOR, FLEET, OTHER_AIM)
              .with(RUNS, SOLVE);
      case BINOMIAL ->
          pulling(Planning::atRandom)
              .with(EXACT, ONE_SENSOR, VARIABLES, OTHER_AIM)
              .with(RUNS, SOLVE, FIRMWARE);
      case MARKOVIAN ->
          schedule(in -> in.forecaster().ofMarkovian(in.rate()))
              .with(EXACT, ONE_SENSOR, OTHER_AIM)
              .with(REFUSED, FLEET, SHARED_LINK, CAP);
      case OLDEST_FIRST -> schedule(in -> in.rival(RivalSchedule.Rule.OLDEST_FIRST));
      case MAX_WEIGHT -> schedule(in -> in.rival(RivalSchedule.Rule.MAX_WEIGHT));
      case INDEX -> schedule(Planning::givenIndex);
      case ADAPTIVE ->
          pulling(in -> new AdaptivePlanner(in.scenario(), in.sensors()).plan())
              .with(BY_THE_OPTIMUM, SOLVE, FIRMWARE)
              .needingLevels(aim -> aim != Measure.ERROR)
              .checkedBeside(PolicyKind.EFFECT_AWARE)
              .refusing(
                  VARIABLES,
                  "which learns nothing of variables",
                  "Use effect-aware, or remove the variables.")
              .refusing(OTHER_AIM, ONLY_BUILT_IN_AIMS, "Use effect-aware, or another aim.");
      case PUSH ->
          pushing(in -> new PushPlanner(in.scenario(), in.sensors()).plan())
              .with(EXACT, ONE_SENSOR, FLEET)
              .with(NOT_SOLVED, REPLAYED_SOURCE, REPLAYED_LOSS, BURSTS, DELAY)
              .checkedBeside(PolicyKind.ON_CHANGE)
              .refusing(
                  SHARED_LINK,
                  "which is solved only for a sensor that has a link to itself",
                  "Use on-change, or remove link.");
      case ON_CHANGE ->
          pushing(in -> new OnChangePlanner(in.scenario(), in.sensors()).plan())
              .checkedBeside(PolicyKind.PUSH, PolicyKind.EFFECT_AWARE);
      case OWN -> schedule(in -> in.forecaster().ofRule(kind, requireNonNull(in.own())));
    };
  }

  private static PolicyEntry onAnyLink(Function<Planning, Plan> planner) {
    return new PolicyEntry(planner)
        .with(RUNS, ONE_SENSOR, FLEET, SHARED_LINK, REPLAYED_SOURCE, REPLAYED_LOSS, BURSTS, DELAY);
  }

  private static PolicyEntry pulling(Function<Planning, Plan> planner) {
    return onAnyLink(planner).with(RUNS, CAP, POLL, VARIABLES, VARIABLES_BEHIND_WAITS, OTHER_AIM);
  }

  private static PolicyEntry schedule(Function<Planning, Plan> planner) {
    return pulling(planner)
        .refusing(
            SOLVE,
            "which follows a schedule and has no table",
            "Use run to see its figures, or pick a kind such as effect-aware.");
  }

  private static PolicyEntry tables(Function<Planning, Plan> planner) {
    return pulling(planner)
        .with(EXACT, ONE_SENSOR, FLEET, VARIABLES, OTHER_AIM)
        .with(EXACT_IF_MODELLED, BURSTS, DELAY)
        .with(RUNS, SOLVE, FIRMWARE);
  }

  private static PolicyEntry fromThePaper(Function<Planning, Plan> planner) {
    return tables(planner)
        .with(REFUSED, FLEET, SHARED_LINK, CAP)
        .refusing(
            VARIABLES, "whose model has no variables", "Use effect-aware, or remove the variables.")
        .with(NOT_SOLVED, REPLAYED_SOURCE, REPLAYED_LOSS, BURSTS, DELAY);
  }

  private static PolicyEntry pushing(Function<Planning, Plan> planner) {
    return onAnyLink(planner)
        .with(RUNS, SOLVE, FIRMWARE)
        .refusing(
            VARIABLES,
            "whose sensors decide by themselves, while only the receiver knows the variables",
            "Use a policy that pulls, or remove the variables.")
        .refusing(OTHER_AIM, ONLY_BUILT_IN_AIMS, "Use effect-aware, or another aim.")
        .refusing(
            CAP,
            "whose sensors can't keep budget.queries_per_slot, since none knows when the others"
                + " send",
            "Remove that key, or use a policy that pulls.")
        .refusing(
            POLL,
            "under which the sensor decides, but poll can only ask",
            "Use adaptive here, or put the rule on the sensor with pullwise solve --export"
                + " FILE.h.");
  }

  private static Plan retryingTimer(Planning in) {
    double rate = in.schedules().withinTheCap(in.rate());
    var schedule = new RetryPeriods(in.scenario(), in.sensors().all, rate).choose();
    List<RetrySchedule.Timer> timers = schedule.timers();
    List<Map<String, Number>> settings =
        timers.stream()
            .<Map<String, Number>>map(
                timer ->
                    new TreeMap<>(
                        Map.of(
                            "period_slots",
                            1 / timer.turnRate(),
                            "retry_slots",
                            timer.retrySlots())))
            .toList();
    Plan plan =
        in.forecaster()
            .ofBlind(
                in.kind(),
                new Decision.Tuned(
                    schedule,
                    "asks on a timer, and again after each loss until an update comes",
                    settings),
                group -> timers.get(group).turnRate() > 0 ? rate : 0,
                group -> timers.get(group)::predict);
    return rate > 0 && timers.stream().anyMatch(timer -> timer.turnRate() == 0)
        ? plan.warning(
            "periodic-retry never asks a link whose retries alone would pass its query rate at any"
                + " period, and this scenario has one. Lower channel.loss, or use periodic.")
        : plan;
  }
}
