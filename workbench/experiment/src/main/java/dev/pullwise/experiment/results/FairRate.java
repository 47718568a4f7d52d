package dev.pullwise.experiment.results;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;

/** Gives a baseline the rate at which a comparison with the leading policy is fair. */
public final class FairRate {
  /**
   * A leader that spends less than this share of a hard budget has found that the rest doesn't pay.
   */
  private static final double NEARLY_ALL = 0.95;

  private FairRate() {}

  /** Whether a policy takes its rate from the leader. */
  public static boolean follows(PolicyKind kind, MeasuredRun leader) {
    return kind.isBaseline()
        && leader.plan().scenario().policy().rate() == null
        && !leader.plan().kind().isBaseline();
  }

  /**
   * Under a mean budget a baseline spends what the leader did. Under a hard one it may spend the
   * whole allowance, and gets whichever of the two rates does better in a trial on the same random
   * numbers. So it does where {@code only_if} blocks some of its turns, which a higher rate may or
   * may not make up for.
   *
   * @param leadersRate the leader's even rate
   */
  public static Plan plan(
      Planner planner,
      PolicyKind kind,
      MeasuredRun leader,
      double leadersRate,
      boolean emulated,
      BooleanSupplier stopRequested) {
    Scenario scenario = planner.scenario();
    if (!follows(kind, leader)) {
      return planner.plan(kind);
    }
    // Overruns can make a leader overspend, which is no reason for the others to.
    double rate = leader.keptTime() ? leadersRate : Math.min(leadersRate, scenario.evenRate());
    if (scenario.budget().isHard() && (!emulated || rate >= NEARLY_ALL * scenario.evenRate())) {
      return planner.plan(kind);
    }
    Plan matched = planner.atTheCostOf(kind, rate);
    matched = leader.strayed() ? withPhases(matched) : matched;
    if (scenario.budget().isHard()) {
      return better(matched, planner.plan(kind), leader, stopRequested);
    }
    boolean blocks =
        scenario.states().stream().anyMatch(states -> !states.variables().onlyIf().isEmpty());
    return blocks && emulated
        ? better(planner.reallySpending(kind, rate), matched, leader, stopRequested)
        : matched;
  }

  /** The first only if it does better on the leader's aim. */
  private static Plan better(
      Plan first, Plan second, MeasuredRun leader, BooleanSupplier stopRequested) {
    NamedMeasure aim = leader.aim();
    try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), stopRequested)) {
      ToDoubleFunction<Plan> score =
          plan -> {
            Engine.Outcome trial = engine.run(plan.trial(aim.needsTruth()), Engine.Observer.NONE);
            return aim.direction()
                * MeanWithInterval.of(new MeasuredRun(plan, trial, true).samples(aim)).mean();
          };
      return score.applyAsDouble(first) > score.applyAsDouble(second) ? first : second;
    }
  }

  /** Timers that all start alike would each round a replication's few messages down. */
  private static Plan withPhases(Plan plan) {
    return plan.decision() instanceof Decision.Timer timer
            && timer.schedule() instanceof PolicySchedule
        ? plan.running(
            new Decision.Timer(new TableSchedule(timer.tables()), timer.tables(), timer.rate()))
        : plan;
  }
}
