package dev.pullwise.experiment.results;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.Budget;
import dev.pullwise.model.Table;
import dev.pullwise.model.link.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a report draws of one run. Its size does not grow with the slots or the replications.
 *
 * @param table up to the age from which all rows are alike; empty for a policy without one
 * @param ageShares the share of slots that ended at each age, from 1
 * @param ngoeQuantiles of the replications' mean NGoE, evenly spaced
 */
public record ChartData(
    String policy,
    List<Double> values,
    List<List<Double>> table,
    List<Checkpoint> spending,
    List<Double> ageShares,
    List<Moment> timeline,
    List<Double> ngoeQuantiles,
    List<Double> history) {
  public static final int TIMELINE_SLOTS = 100;

  private static final int MOST_QUANTILES = 200;
  private static final int MOST_HISTORY = 2000;
  private static final int MOST_TABLE_CELLS = 20_000;

  /** The cost up to a slot, as a mean over the replications. */
  public record Checkpoint(int slot, double spent, double allowed) {}

  /**
   * One of the first slots of the first replication. The true value is NaN where the sensor doesn't
   * tell.
   */
  public record Moment(
      int slot,
      double trueValue,
      double heldValue,
      int age,
      boolean pulled,
      boolean dropped,
      double ngoe) {}

  static ChartData of(Plan plan, Engine.Outcome outcome, List<Moment> timeline, double[] ngoe) {
    Tally tally = outcome.result().tally();
    Budget budget = plan.scenario().budget();
    List<Checkpoint> spending = new ArrayList<>(List.of(new Checkpoint(0, 0, 0)));
    long stretch = Tally.checkpointSlots(plan.scenario().slots());
    long queries = 0;
    for (int index = 0; index * stretch < outcome.slots(); index++) {
      int slot = (int) Math.min(outcome.slots(), (index + 1) * stretch);
      queries += tally.spending[index];
      spending.add(
          new Checkpoint(
              slot,
              budget.costOf(queries).doubleValue() / tally.links(),
              budget.allowedOver(slot).doubleValue()));
    }
    int oldest =
        IntStream.range(0, Tally.AGE_BINS).filter(bin -> tally.ageCounts[bin] > 0).max().orElse(0);
    List<Double> ages =
        Arrays.stream(tally.ageCounts, 0, oldest + 1)
            .mapToObj(count -> (double) count / outcome.slots() / tally.links())
            .toList();
    double[] sorted = Arrays.stream(ngoe).sorted().toArray();
    int points = Math.min(MOST_QUANTILES, sorted.length);
    List<Double> quantiles =
        IntStream.range(0, points)
            .mapToObj(point -> sorted[(int) ((point + 0.5) * sorted.length / points)])
            .toList();
    return new ChartData(
        plan.kind().toString(),
        plan.scenario().source().values(),
        plan.table() == null ? List.of() : cropped(plan.table()),
        spending,
        ages,
        timeline,
        quantiles,
        plan.history().stream().limit(MOST_HISTORY).toList());
  }

  private static List<List<Double>> cropped(Table table) {
    // At least ten rows, so that the picture shows where the table ends.
    int ages =
        Math.min(
            Math.max(10, Math.min(table.maxAge(), table.trimmed().maxAge() + 1)),
            MOST_TABLE_CELLS / table.levels());
    return Table.of(ages, table.levels(), table::pullProbability).rows();
  }
}
