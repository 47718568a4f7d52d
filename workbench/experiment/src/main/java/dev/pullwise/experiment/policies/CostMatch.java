package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.link.SlotLoop;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.function.DoubleFunction;

/**
 * Finds the rate at which a baseline spends a given amount, where variables make that hard to tell:
 * a query's cost changes from slot to slot, or the loss that a retry meets. It tries the baseline
 * on the scenario itself, since a timer may keep meeting the same phase of a cost.
 */
final class CostMatch {
  private static final int MOST_TRIES = 10;
  private static final int MOST_SLOTS = 20_000;
  private static final int LINK_SLOTS = 400_000;
  private static final double NEAR = 0.002;

  private CostMatch() {}

  static boolean isNeeded(PolicyKind kind, Scenario scenario) {
    return kind.isBaseline()
        && scenario.sensors().stream()
            .map(Sensor::states)
            .anyMatch(
                states ->
                    states.costsVary()
                        || (kind == PolicyKind.PERIODIC_RETRY && states.hasLossFormula()));
  }

  /**
   * Of the plans tried, the one that comes nearest to what this rate costs at each sensor's
   * greatest cost.
   */
  static Plan plan(DoubleFunction<Plan> atRate, double evenRate) {
    Plan best = atRate.apply(evenRate);
    double wanted = evenRate * best.rules().costOfAll(best.scenario().roster());
    double leastMiss = Double.POSITIVE_INFINITY;
    double rate = evenRate;
    double tooLow = 0;
    double tooHigh = Double.POSITIVE_INFINITY;
    for (int tries = 0;
        wanted > 0 && tries < MOST_TRIES && leastMiss > NEAR && tooLow < 1;
        tries++) {
      Plan plan = tries == 0 ? best : atRate.apply(rate);
      double share = (plan.forecast().exact() ? plan.plannedCost() : costPerSlot(plan)) / wanted;
      // Spending too much is the worse miss, since it can break the budget.
      double miss = share > 1 ? NEAR + 10 * (share - 1) : 1 - share;
      if (miss < leastMiss) {
        best = plan;
        leastMiss = miss;
      }
      tooLow = share > 1 ? tooLow : rate;
      tooHigh = share > 1 ? rate : tooHigh;
      double scaled = Math.min(1, rate * (1 - NEAR / 4) / Math.max(share, 0.1));
      rate = scaled > tooLow && scaled < tooHigh ? scaled : (tooLow + tooHigh) / 2;
    }
    return best;
  }

  private static double costPerSlot(Plan plan) {
    Scenario scenario = plan.scenario();
    int slots = Math.min(scenario.slots(), MOST_SLOTS);
    int replications =
        Math.max(
            1, Math.min(scenario.replications(), LINK_SLOTS / slots / scenario.roster().sensors()));
    SlotLoop loop = plan.unbounded(replications, false).join(0, replications);
    loop.runSlots(slots);
    Tally tally = loop.actuation().tally();
    return tally.costOf(plan.rules(), scenario.roster(), 0, tally.links()).doubleValue()
        / slots
        / replications;
  }
}
