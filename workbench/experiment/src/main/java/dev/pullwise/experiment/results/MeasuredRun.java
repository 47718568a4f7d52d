package dev.pullwise.experiment.results;

import dev.pullwise.actuation.ActuationResult;
import dev.pullwise.experiment.engine.Counts;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Csv;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.link.Tally;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.scenario.Scenario;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run that has ended, with each replication's means. */
public final class MeasuredRun {
  public final Plan plan;
  public final Engine.Outcome outcome;
  private final List<ChartData.Moment> timeline;
  private final Tally tally;
  private final double[] goe;
  private final double[] ngoe;
  private final double[] age;
  private final double[] queryRate;

  public MeasuredRun(Plan plan, Engine.Outcome outcome, List<ChartData.Moment> timeline) {
    this.plan = plan;
    this.outcome = outcome;
    this.timeline = timeline;
    tally = outcome.result().tally();
    int slots = outcome.slots();
    goe = Arrays.stream(tally.goeSum).map(sum -> sum / slots).toArray();
    ngoe = Arrays.stream(tally.ngoeSum).map(sum -> sum / slots).toArray();
    age = Arrays.stream(tally.ageSum).mapToDouble(sum -> (double) sum / slots).toArray();
    queryRate = Arrays.stream(tally.queries).mapToDouble(sum -> (double) sum / slots).toArray();
  }

  public boolean isPartial() {
    return outcome.slots() < plan.scenario().slots();
  }

  @Nullable Prediction predicted() {
    return outcome.emulatedSource() ? plan.predicted() : null;
  }

  double meanGoe() {
    return Estimate.of(goe).mean();
  }

  /** The exact rate where there is one, and else the measured. */
  public double queryRate() {
    Prediction predicted = predicted();
    return predicted != null ? predicted.queryRate() : Estimate.of(queryRate).mean();
  }

  /**
   * Gives the gain of {@code reference} over this run, unless that is this run or is of another
   * length.
   */
  public RunResult result(
      Map<String, Object> varied, MeasuredRun reference, RunResult.@Nullable PeriodicMatch match) {
    Scenario scenario = plan.scenario();
    Counts counts = outcome.counts();
    Map<String, Long> messages = new LinkedHashMap<>();
    Stream.of(
            Count.QUERIES_SENT,
            Count.QUERIES_RECEIVED,
            Count.UPDATES_SENT,
            Count.UPDATES_DROPPED,
            Count.UPDATES_DELIVERED,
            Count.UPDATES_LEFT_IN_FLIGHT,
            Count.UPDATES_STALE,
            Count.UPDATES_LATE)
        .forEach(count -> messages.put(count.key(), counts.get(count)));
    var measured =
        new RunResult.Measured(
            Estimate.of(goe), Estimate.of(ngoe), Estimate.of(age), Estimate.of(queryRate));
    ActuationResult timing = outcome.result();
    boolean comparable =
        reference.plan.kind() != plan.kind() && reference.outcome.slots() == outcome.slots();
    return new RunResult(
        plan.kind().toString(),
        varied,
        outcome.slots(),
        tally.links(),
        plan.problem().goe().maxAge(),
        isPartial(),
        timing.seconds(),
        messages,
        counts.get(Count.FRAMES_SENT) == 0
            ? null
            : new RunResult.Wire(
                counts.get(Count.TICKS),
                counts.get(Count.FRAMES_SENT),
                counts.get(Count.BYTES_SENT)),
        Spending.of(scenario, outcome.slots(), tally, measured.queryRate(), predicted()),
        measured,
        predicted(),
        scenario.slotDuration().isZero()
            ? null
            : new RunResult.Pacing(
                scenario.slotDuration().toNanos() / 1e9,
                counts.get(Count.OVERRUNS),
                timing.meanJitterSeconds(),
                timing.mostJitterSeconds()),
        comparable
            ? new RunResult.Gain(
                reference.plan.kind().toString(),
                Estimate.difference(reference.goe, goe),
                Estimate.gainPercent(reference.goe, goe),
                Estimate.difference(reference.ngoe, ngoe),
                Estimate.gainPercent(reference.ngoe, ngoe))
            : null,
        match,
        plan.warnings());
  }

  public ChartData details() {
    return ChartData.of(plan, outcome, timeline, ngoe);
  }

  /** The header of {@link #writeRows}, after the cells that name the run. */
  public static final String COLUMNS =
      "replication,goe,ngoe,age,query_rate,queries_sent,updates_delivered,spent";

  public void writeRows(Writer out, String runCells) throws IOException {
    for (int link = 0; link < goe.length; link++) {
      out.write(
          runCells
              + ","
              + link
              + ","
              + Csv.figure(goe[link])
              + ","
              + Csv.figure(ngoe[link])
              + ","
              + age[link]
              + ","
              + queryRate[link]
              + ","
              + tally.queries[link]
              + ","
              + tally.delivered[link]
              + ","
              + plan.scenario().budget().costOf(tally.queries[link]).toPlainString()
              + "\n");
    }
  }
}
