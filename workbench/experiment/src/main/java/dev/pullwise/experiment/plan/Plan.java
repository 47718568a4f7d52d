package dev.pullwise.experiment.plan;

import dev.pullwise.actuation.ActuationPlan;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Table;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.scenario.PolicyKind;
import dev.pullwise.scenario.Scenario;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A policy made ready for one scenario.
 *
 * @param table the policy's, if it has one; under a hard budget, the one for the budget's own rate
 * @param planned long-run figures in the solvers' model, which may leave parts of the scenario out
 * @param queryPrice what one more query would add to the objective; NaN unless solved exactly
 * @param history algorithm-1's mean value after each iteration
 */
public record Plan(
    PolicyKind kind,
    Scenario scenario,
    Problem problem,
    Policy policy,
    @Nullable Table table,
    @Nullable Prediction planned,
    double queryPrice,
    List<Double> history,
    List<String> warnings) {
  /** Null where no exact figure exists for a run of the scenario. */
  public @Nullable Prediction predicted() {
    return scenario.unmodelled().isEmpty() && !scenario.hard() ? planned : null;
  }

  public Job job(Job.Traced traced, Duration slotDuration, boolean capped) {
    int cap = capped ? (int) scenario.budget().queriesOver(scenario.slots()) : scenario.slots();
    var actuation =
        new ActuationPlan(
            policy,
            problem.scores(),
            scenario.budget(),
            cap,
            scenario.delay().maxSlots(),
            slotDuration);
    return new Job(
        scenario.seed(),
        scenario.slots(),
        scenario.replications(),
        scenario.source().transitions(),
        scenario.replay(),
        scenario.loss(),
        scenario.delay(),
        actuation,
        traced);
  }
}
