package dev.pullwise.experiment.results;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.plan.Planner;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.PolicyKind;
import dev.pullwise.scenario.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns a comparison round: how often must a periodic poll ask to do as well? */
public final class PeriodicSearch {
  private PeriodicSearch() {}

  /**
   * Exact where there are predictions, and else by runs in this process on the same luck. Null if
   * stopped.
   */
  public static RunResult.@Nullable PeriodicMatch match(
      Planner planner, MeasuredRun reference, BooleanSupplier stopRequested) {
    Prediction predicted = reference.predicted();
    double rate;
    if (predicted != null) {
      rate =
          leastRate(
              predicted.goe() - 1e-12 * Math.abs(predicted.goe()),
              1e-7,
              tried ->
                  new PeriodicPolicy(tried)
                      .predict(reference.plan.problem())
                      .map(Prediction::goe)
                      .orElse(Double.NaN));
    } else {
      try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), stopRequested)) {
        rate =
            leastRate(
                reference.meanGoe(),
                2e-3,
                tried -> simulate(engine, planner.atRate(PolicyKind.PERIODIC, tried)));
      }
    }
    Scenario scenario = planner.scenario();
    return stopRequested.getAsBoolean()
        ? null
        : new RunResult.PeriodicMatch(
            rate,
            Math.rint(rate * scenario.slots() * scenario.replications()),
            rate / reference.queryRate());
  }

  /**
   * Doubles from a small rate and then bisects, since under some formulas polling more can do
   * worse.
   */
  private static double leastRate(double target, double tolerance, DoubleUnaryOperator goeAt) {
    double high = 0x1p-8;
    while (!(goeAt.applyAsDouble(high) >= target)) {
      if (high == 1) {
        return Double.NaN;
      }
      high *= 2;
    }
    double low = high == 0x1p-8 ? 0 : high / 2;
    while (high - low > tolerance * high && high > 1e-5) {
      double middle = (low + high) / 2;
      if (goeAt.applyAsDouble(middle) >= target) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  private static double simulate(Engine engine, Plan plan) {
    Job job = plan.job(Job.Traced.NOTHING, Duration.ZERO, false);
    Engine.Outcome outcome = engine.run(job, new Engine.Observer(progress -> {}, slot -> {}));
    return new MeasuredRun(plan, outcome, List.of()).meanGoe();
  }
}
