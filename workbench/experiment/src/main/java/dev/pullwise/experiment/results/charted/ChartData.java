package dev.pullwise.experiment.results.charted;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.pullwise.experiment.export.LevelNames;
import dev.pullwise.experiment.export.RetryWords;
import dev.pullwise.experiment.export.StateRule;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.model.Budget;
import dev.pullwise.model.Table;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a report draws of one run. Its size does not grow with the slots or the replications.
 *
 * @param table the first sensor's, up to the age from which all rows are alike; empty for a policy
 *     without one
 * @param ageShares the share of slots that ended at each age, from 1
 * @param ngoeQuantiles of the replications' mean NGoE, evenly spaced
 * @param retry the table's retry rule in words, a line each
 * @param columns with variables: the state, and any level, that each column of the table stands for
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ChartData(
    String policy,
    List<Double> values,
    List<List<Double>> table,
    List<Checkpoint> spending,
    List<Double> ageShares,
    List<Timeline.Moment> timeline,
    List<Double> ngoeQuantiles,
    List<Double> history,
    @Nullable List<String> retry,
    @JsonProperty("course") @Nullable WholeRun wholeRun,
    @Nullable Columns columns) {
  private static final int MOST_QUANTILES = 200;
  private static final int MOST_HISTORY = 2000;
  private static final int MOST_TABLE_CELLS = 20_000;

  /** Names for a table's columns, under a heading such as "battery, request". */
  public record Columns(String heading, List<String> names) {}

  /** The cost up to a slot, as a mean over the replications. */
  public record Checkpoint(int slot, double spent, double allowed) {}

  public static ChartData of(
      MeasuredRun run, List<Timeline.Moment> timeline, @Nullable WholeRun wholeRun) {
    Plan plan = run.plan();
    Tally tally = run.outcome().result().tally();
    int oldest =
        IntStream.range(0, Tally.AGE_BINS).filter(bin -> tally.ageCounts[bin] > 0).max().orElse(0);
    double scored = (double) Math.max(1, Arrays.stream(tally.ageCounts).sum());
    double[] sorted = Arrays.stream(run.samples(Measure.NGOE)).sorted().toArray();
    int points = Math.min(MOST_QUANTILES, sorted.length);
    List<WaitTable> tables = plan.decision().tables();
    WaitTable table = tables.size() != 1 || tables.get(0).isTimer() ? null : tables.get(0);
    SensorModel first = plan.models().get(0);
    StatePicture picture =
        table != null && first.sensor().states().hasVariables()
            ? StatePicture.of(StateRule.of(plan, 0), LevelNames.of(plan, 0))
            : null;
    return new ChartData(
        plan.name(),
        LevelNames.of(plan, 0).numbers(),
        table == null ? List.of() : cropped(picture == null ? table.first() : picture.table()),
        spending(run),
        Arrays.stream(tally.ageCounts, 0, oldest + 1).mapToObj(count -> count / scored).toList(),
        timeline,
        IntStream.range(0, points)
            .mapToObj(point -> sorted[(int) ((point + 0.5) * sorted.length / points)])
            .toList(),
        plan.forecast().history().stream().limit(MOST_HISTORY).toList(),
        table == null || table.retry() == null
            ? null
            : RetryWords.of(table, first.link(), LevelNames.of(plan, 0)),
        wholeRun,
        picture == null ? null : picture.columns());
  }

  private static List<Checkpoint> spending(MeasuredRun run) {
    Tally tally = run.outcome().result().tally();
    Scenario scenario = run.plan().scenario();
    Budget budget = scenario.budget().budgetOf(0);
    List<Checkpoint> spending = new ArrayList<>(List.of(new Checkpoint(0, 0, 0)));
    long stretch = Tally.checkpointSlots(scenario.slots());
    long queries = 0;
    double fleetCost = 0;
    for (int index = 0; index * stretch < run.outcome().slots(); index++) {
      int slot = (int) Math.min(run.outcome().slots(), (index + 1) * stretch);
      queries += tally.spending[index];
      fleetCost += tally.fleetCost[index];
      spending.add(
          new Checkpoint(
              slot,
              (scenario.isFleet() || tally.costsVary()
                      ? fleetCost
                      : budget.costOf(queries).doubleValue())
                  / run.replications(),
              budget.allowedOver(slot).doubleValue()));
    }
    return spending;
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
