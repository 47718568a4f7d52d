package dev.pullwise.experiment.results;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.engine.Counts;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.Episodes;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.scenario.Scenario;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run that has ended, with each replication's means. */
public final class MeasuredRun {
  public static final String NO_TRUTH =
      "The sensing agent cannot tell its truth in slots without a query, so error and the other"
          + " measures of the truth are absent.";

  private static final double NEAR_THE_EXACT_RATE = 0.1;
  private static final int FEW_MESSAGES = 10;

  private final Plan plan;
  private final Engine.Outcome outcome;
  private final boolean emulated;
  private final Roster roster;
  private final Tally tally;
  private final int replications;

  /** Each link's mean of each measure that the run has. */
  private final Map<NamedMeasure, IntToDoubleFunction> byLink = new LinkedHashMap<>();

  private final Map<NamedMeasure, double[]> byReplication = new LinkedHashMap<>();

  /** The sources are {@code emulated} unless the sensing agent has its own. */
  public MeasuredRun(Plan plan, Engine.Outcome outcome, boolean emulated) {
    this.plan = plan;
    this.outcome = outcome;
    this.emulated = emulated;
    roster = plan.scenario().roster();
    tally = outcome.result().tally();
    replications = tally.links() / roster.sensors();
    for (NamedMeasure measure : plan.scenario().measures()) {
      meansOf(measure).ifPresent(ofLink -> byLink.put(measure, ofLink));
    }
    byLink.forEach(
        (measure, ofLink) -> {
          double[] means = new double[replications];
          for (int link = 0; link < tally.links(); link++) {
            means[link / roster.sensors()] +=
                measure == Measure.QUERY_RATE && !roster.leads(link % roster.sensors())
                    ? 0
                    : ofLink.applyAsDouble(link)
                        * measure.shareOf(
                            roster.weightOf(link % roster.sensors()), roster.sensors());
          }
          byReplication.put(measure, means);
        });
  }

  /** Each link's mean, from the receiver's tally or the referee's sums. Empty if neither has it. */
  private Optional<IntToDoubleFunction> meansOf(NamedMeasure measure) {
    double scored = Math.max(0, outcome.slots() - plan.scenario().warmUp());
    Map<NamedMeasure, IntToDoubleFunction> tallied =
        Map.of(
            Measure.GOE, link -> tally.goeSum[link] / scored,
            Measure.NGOE, link -> tally.ngoeSum[link] / scored,
            Measure.AGE, link -> tally.ageSum[link] / scored,
            Measure.QUERY_RATE, link -> (double) tally.queries[link] / outcome.slots());
    return measure.isTallied()
        ? Optional.ofNullable(tallied.get(measure))
        : Optional.ofNullable(outcome.refereed().get(measure.key()))
            .map(sums -> link -> sums[link] / scored);
  }

  public Plan plan() {
    return plan;
  }

  public MeasuredRun warning(String warning) {
    return new MeasuredRun(plan.warning(warning), outcome, emulated);
  }

  public Engine.Outcome outcome() {
    return outcome;
  }

  public int replications() {
    return replications;
  }

  public boolean isPartial() {
    return outcome.slots() < plan.scenario().slots();
  }

  /** False once a slot by the wall clock has overrun. */
  public boolean keptTime() {
    return outcome.counts().get(Count.OVERRUNS) == 0;
  }

  /** The scenario's aim, or GoE if that could not be measured. */
  public NamedMeasure aim() {
    return byLink.containsKey(plan.aim()) ? plan.aim() : Measure.GOE;
  }

  /** Empty where no exact figure exists, as after a slot was scored without its updates. */
  public Map<NamedMeasure, Double> predicted() {
    return emulated && plan.predicts() && keptTime() ? plan.planned() : Map.of();
  }

  /** Each replication's mean; NaN for a measure that the run lacks. */
  public double[] samples(NamedMeasure measure) {

    return Objects.requireNonNullElseGet(
        byReplication.get(measure),
        () -> DoubleStream.generate(() -> Double.NaN).limit(replications).toArray());
  }

  /** Over the replications. */
  public MeanWithInterval mean(NamedMeasure measure) {
    return MeanWithInterval.of(samples(measure));
  }

  /**
   * By how many percent a measure of this run lies above one of another run on the same random
   * numbers.
   */
  public MeanWithInterval percentAbove(
      NamedMeasure measure, MeasuredRun other, NamedMeasure others) {
    return MeanWithInterval.gainPercent(samples(measure), other.samples(others));
  }

  /** The mean of each measure over the replications. */
  Map<NamedMeasure, Double> means() {
    Map<NamedMeasure, Double> means = new LinkedHashMap<>();
    byReplication.forEach(
        (measure, samples) -> means.put(measure, MeanWithInterval.of(samples).mean()));
    return means;
  }

  /** The exact figure where there is one, and else the measured. */
  public double figure(NamedMeasure measure) {
    return Objects.requireNonNullElseGet(
        predicted().get(measure), () -> MeanWithInterval.of(samples(measure)).mean());
  }

  /**
   * The exact query rate, unless this run sent much more or less, as a short one can. Then it is
   * what was sent.
   */
  double queryRate() {
    return strayed() ? sentRate() : figure(Measure.QUERY_RATE);
  }

  /** Whether it sent much more or less than was predicted. */
  boolean strayed() {
    double exact = figure(Measure.QUERY_RATE);
    double apart = Math.abs(sentRate() - exact);
    return apart > NEAR_THE_EXACT_RATE * exact
        && apart * replications * outcome.slots() > FEW_MESSAGES;
  }

  private double sentRate() {
    return MeanWithInterval.of(samples(Measure.QUERY_RATE)).mean();
  }

  /** The query rate at which asking every sensor alike costs as much as this run did. */
  public double evenRate() {
    boolean asPlanned = tally.costsVary() && !predicted().isEmpty() && !strayed();
    return asPlanned
        ? plan.plannedCost() / plan.rules().costOfAll(roster)
        : evenRateOf(queryRate());
  }

  /** The same in the long run, where that is known. */
  public double longRunEvenRate() {
    return evenRateOf(figure(Measure.QUERY_RATE));
  }

  private double evenRateOf(double queryRate) {
    double round = plan.rules().costOfAll(roster);
    return Math.min(
        1,
        (roster.sensors() == 1 && !tally.costsVary()) || round == 0
            ? queryRate / roster.links()
            : costOf(0, replications).doubleValue() / replications / outcome.slots() / round);
  }

  public BigDecimal costOf(int fromReplication, int toReplication) {
    return tally.costOf(
        plan.rules(), roster, fromReplication * roster.sensors(), toReplication * roster.sensors());
  }

  /**
   * What this run gains over another on the same random numbers. Null if that is of the same policy
   * or of another length, or if either did not keep time.
   */
  public RunResult.@Nullable Gain gainOver(MeasuredRun other) {
    if (plan.name().equals(other.plan.name())
        || outcome.slots() != other.outcome.slots()
        || !keptTime()
        || !other.keptTime()) {
      return null;
    }
    Map<String, MeanWithInterval> estimates = new LinkedHashMap<>();
    byReplication.forEach(
        (measure, ours) -> {
          if (measure.isAim() || !measure.isTallied() || measure.equals(aim())) {
            String key = measure.key();
            estimates.put(
                key,
                MeanWithInterval.difference(ours, other.samples(measure))
                    .times(measure.direction()));
            estimates.put(
                key + RunResult.Gain.PERCENT,
                MeanWithInterval.gainPercent(ours, other.samples(measure))
                    .times(measure.direction()));
          }
        });
    estimateGainOver(other).ifPresent(gain -> estimates.put(RunResult.Gain.BOTH, gain));
    return new RunResult.Gain(plan.name(), estimates);
  }

  /** Its paired lead on the aim over each of these runs that pulls. Null unless it pushes. */
  public @Nullable Map<String, MeanWithInterval> leadOverPull(List<MeasuredRun> runs) {
    Map<String, MeanWithInterval> leads = new LinkedHashMap<>();
    for (MeasuredRun other : runs) {
      RunResult.Gain gain =
          plan.kind().pushes() && !other.plan.kind().pushes() ? gainOver(other) : null;
      if (gain != null) {
        leads.put(other.plan.name(), gain.in(aim()));
      }
    }
    return leads.isEmpty() ? null : leads;
  }

  /** How much less error this run's estimate has than a run's held reading, in percent. */
  private Optional<MeanWithInterval> estimateGainOver(MeasuredRun holding) {
    return Optional.ofNullable(byReplication.get(Measures.ESTIMATE_ERROR))
        .map(
            errors ->
                MeanWithInterval.gainPercent(errors, holding.samples(Measure.ERROR)).times(-1));
  }

  public RunResult result(
      Map<String, Object> varied,
      RunResult.Comparison comparison,
      Map<NamedMeasure, Double> bound,
      Spending spending) {
    Scenario scenario = plan.scenario();
    String unit = scenario.errorUnit();
    var run =
        new RunResult.Run(
            plan.name(),
            varied,
            outcome.slots(),
            replications,
            plan.maxAge(),
            isPartial(),
            outcome.result().seconds(),
            plan.aim().key(),
            unit.isEmpty() ? null : unit,
            StoredMeasure.of(scenario.measures()));
    Map<String, MeanWithInterval> measured = new LinkedHashMap<>();
    byReplication.forEach(
        (measure, samples) -> measured.put(measure.key(), MeanWithInterval.of(samples)));
    List<String> warnings = new ArrayList<>(plan.warnings());
    if (scenario.measuresTruth() && !byLink.containsKey(Measure.ERROR)) {
      warnings.add(NO_TRUTH);
    }
    if (!keptTime()) {
      warnings.add(
          Overruns.warning(plan.name(), outcome.counts().get(Count.OVERRUNS), outcome.slots()));
    }
    return new RunResult(
        run,
        traffic(spending),
        new RunResult.Figures(
            measured,
            RunResult.keyed(predicted()),
            RunResult.keyed(bound),
            alarms(),
            estimateGainOver(this).orElse(null)),
        comparison,
        warnings,
        scenario.listsSensors() ? sensors() : null);
  }

  private RunResult.Traffic traffic(Spending spending) {
    Counts counts = outcome.counts();
    Duration slot = plan.scenario().slotDuration();
    return new RunResult.Traffic(
        counts.messages(true),
        counts.get(Count.FRAMES_SENT) == 0
            ? null
            : new RunResult.Wire(
                counts.get(Count.TICKS),
                counts.get(Count.FRAMES_SENT),
                counts.get(Count.BYTES_SENT)),
        spending,
        slot.isZero()
            ? null
            : new RunResult.Timekeeping(
                slot.toNanos() / 1e9,
                counts.get(Count.OVERRUNS),
                outcome.result().meanJitterSeconds(),
                outcome.result().mostJitterSeconds()));
  }

  /** The mean over the replications; 0 without an alarm. */
  double alarmsOccurred() {
    RunResult.Alarms alarms = alarms();
    return alarms == null ? 0 : alarms.occurred();
  }

  /** Null without an alarm. */
  public RunResult.@Nullable Alarms alarms() {
    ToDoubleFunction<Episodes> total =
        what -> Arrays.stream(outcome.refereed().getOrDefault(what.key(), new double[0])).sum();
    double occurred = total.applyAsDouble(Episodes.OCCURRED);
    double noticed = total.applyAsDouble(Episodes.NOTICED);
    return !byLink.containsKey(Measure.ALARM)
        ? null
        : new RunResult.Alarms(
            occurred / replications,
            (occurred - noticed) / replications,
            total.applyAsDouble(Episodes.SLOTS_TO_NOTICE) / noticed);
  }

  private double spentOn(int sensor, Counts counts) {
    return tally.costsVary()
        ? IntStream.range(0, replications)
                .mapToDouble(
                    replication -> tally.billionths[replication * roster.sensors() + sensor])
                .sum()
            / StateSpace.BILLION
        : plan.rules().budgetOf(roster.groupOf(sensor)).costOf(counts.paid()).doubleValue()
            / roster.onLinkOf(sensor).length;
  }

  private List<RunResult.SensorResult> sensors() {
    List<Map<String, Double>> predicted =
        predicted().isEmpty()
            ? List.of()
            : plan.forecast().planned().stream()
                .map(figures -> requireNonNull(RunResult.keyed(figures)))
                .toList();
    return IntStream.range(0, roster.sensors())
        .mapToObj(
            sensor -> {
              Map<String, MeanWithInterval> measured = new LinkedHashMap<>();
              double[] samples = new double[replications];
              byLink.forEach(
                  (measure, ofLink) -> {
                    Arrays.setAll(
                        samples,
                        replication ->
                            ofLink.applyAsDouble(replication * roster.sensors() + sensor));
                    measured.put(measure.key(), MeanWithInterval.of(samples));
                  });
              Counts counts =
                  outcome.bySensor().isEmpty() ? outcome.counts() : outcome.bySensor().get(sensor);
              int group = roster.groupOf(sensor);
              return new RunResult.SensorResult(
                  roster.nameOf(sensor),
                  roster.weightOf(sensor),
                  spentOn(sensor, counts),
                  measured,
                  predicted.isEmpty() ? null : predicted.get(group),
                  counts.messages(false));
            })
        .toList();
  }
}
