package dev.pullwise.experiment.results;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Asks how often a periodic poll must ask to do as well. */
public final class PeriodicSearch {
  /** A fleet's search runs fewer replications where all would take more link-slots than this. */
  private static final long MOST_LINK_SLOTS = 10_000_000;

  private static final double LEAST_RATE = 1e-5;

  private PeriodicSearch() {}

  /**
   * Exact where both have predictions, and else by runs in this process on the same random numbers.
   * Null if stopped, or if any timer would do.
   */
  public static RunResult.@Nullable PeriodicMatch match(
      Planner planner, MeasuredRun reference, BooleanSupplier stopRequested) {
    Scenario scenario = planner.scenario();
    NamedMeasure aim = reference.aim();
    SensorModel first = reference.plan().models().get(0);
    double rate;
    // With variables a turn may be blocked or cheap, so only a run tells what the timer needs.
    MeasuredRun matching = null;
    if (aim instanceof Measure solvable
        && reference.predicted().containsKey(aim)
        && !scenario.isFleet()
        && !scenario.hasVariables()
        && !first.link().needsWait()) {
      double target = aim.direction() * reference.figure(aim) / first.sensor().weight();
      rate =
          leastRate(
              target - 1e-12 * Math.abs(target),
              1e-7,
              tried ->
                  aim.direction()
                      * first
                          .predictBlind(new PeriodicPolicy(tried), List.of(solvable))
                          .getOrDefault(solvable, Double.NaN));
    } else {
      int replications =
          !scenario.isFleet()
              ? scenario.replications()
              : (int)
                  Math.max(
                      1,
                      Math.min(
                          scenario.replications(),
                          MOST_LINK_SLOTS / scenario.slots() / scenario.roster().sensors()));
      ToDoubleFunction<MeasuredRun> score =
          run ->
              aim.direction()
                  * MeanWithInterval.of(Arrays.copyOf(run.samples(aim), replications)).mean();
      try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), stopRequested)) {
        DoubleFunction<MeasuredRun> timerAt =
            tried -> {
              Plan timer = planner.atRate(PolicyKind.PERIODIC, tried);
              return new MeasuredRun(
                  timer,
                  engine.run(timer.unbounded(replications, aim.needsTruth()), Engine.Observer.NONE),
                  true);
            };
        rate =
            leastRate(
                score.applyAsDouble(reference),
                2e-3,
                tried -> score.applyAsDouble(timerAt.apply(tried)));
        matching = scenario.hasVariables() && rate > 0 ? timerAt.apply(rate) : null;
      }
    }
    double all = matching != null ? matching.queryRate() : rate * scenario.roster().links();
    double evenRate = matching != null ? matching.evenRate() : rate;
    // A timer that hardly asks does as well only where there is nothing to win.
    return stopRequested.getAsBoolean() || rate <= LEAST_RATE
        ? null
        : new RunResult.PeriodicMatch(
            all,
            Math.rint(all * scenario.slots() * scenario.replications()),
            all / reference.queryRate(),
            !scenario.costsAreAlike() ? Double.valueOf(evenRate / reference.evenRate()) : null);
  }

  /**
   * Doubles from a small rate and then bisects, since under some formulas polling more can do
   * worse.
   */
  private static double leastRate(double target, double tolerance, DoubleUnaryOperator scoreAt) {
    double high = 0x1p-8;
    while (!(scoreAt.applyAsDouble(high) >= target)) {
      if (high == 1) {
        return Double.NaN;
      }
      high *= 2;
    }
    double low = high == 0x1p-8 ? 0 : high / 2;
    while (high - low > tolerance * high && high > LEAST_RATE) {
      double middle = (low + high) / 2;
      if (scoreAt.applyAsDouble(middle) >= target) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
