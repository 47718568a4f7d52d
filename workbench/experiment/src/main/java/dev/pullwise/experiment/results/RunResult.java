package dev.pullwise.experiment.results;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One policy at one point, as {@code summary.json} gives it. The keys of its first four parts stand
 * side by side there.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RunResult(
    @JsonUnwrapped Run run,
    @JsonUnwrapped Traffic traffic,
    @JsonUnwrapped Figures figures,
    @JsonUnwrapped Comparison comparison,
    List<String> warnings,
    @Nullable List<SensorResult> sensors) {
  /**
   * What was run.
   *
   * @param slots those that ran, which are fewer than planned in a partial run
   * @param aim absent from the files of format 1's first release, which knew only GoE
   * @param unit of the error, where all sensors share one
   * @param ownMeasures those that are not built in, if any
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Run(
      String policy,
      Map<String, Object> varied,
      int slots,
      int replications,
      int maxAge,
      boolean partial,
      double seconds,
      @Nullable String aim,
      @Nullable String unit,
      @Nullable List<StoredMeasure> ownMeasures) {}

  /** What was sent, and what it cost. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Traffic(
      Map<String, Long> messages,
      @Nullable Wire wire,
      Spending budget,
      @JsonProperty("pacing") @Nullable Timekeeping timekeeping) {}

  /**
   * Means per slot, by the keys of the measures.
   *
   * @param estimateGainPercent how much less error the estimate has than the same run's held
   *     reading
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Figures(
      Map<String, MeanWithInterval> measured,
      @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable Map<String, Double> predicted,
      @Nullable Map<String, Double> bound,
      @Nullable Alarms alarms,
      @Nullable MeanWithInterval estimateGainPercent) {}

  /**
   * How it stands to the other policies at its point.
   *
   * @param advice why it did no better than a timer, and what to try
   * @param leadOverPull where its sensors push: how much better it did on the aim than each policy
   *     that pulls, on the same random numbers
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Comparison(
      @Nullable Gain gain,
      @Nullable PeriodicMatch periodicMatch,
      @Nullable String advice,
      @Nullable Map<String, MeanWithInterval> leadOverPull) {}

  /** What crossed the sockets between the agents. */
  public record Wire(long ticks, long frames, long bytes) {}

  /** How well a run by the wall clock kept time. */
  public record Timekeeping(
      double slotSeconds, long overruns, double meanJitterSeconds, double mostJitterSeconds) {}

  /** The spells past the alarm's threshold, as means per replication. */
  public record Alarms(double occurred, double neverSeen, double meanSlotsToNotice) {}

  /**
   * How much better the policy named by {@code of} did than this one, on the same random numbers. A
   * positive gain is more GoE, or less error.
   */
  public record Gain(
      String of, @JsonAnyGetter @JsonAnySetter Map<String, MeanWithInterval> estimates) {
    static final String PERCENT = "_percent";

    /** The key of the leader's estimate against this policy's held reading. */
    static final String BOTH = "estimate_over_held_percent";

    public MeanWithInterval in(NamedMeasure measure) {
      return estimates.getOrDefault(measure.key(), MeanWithInterval.NONE);
    }

    public MeanWithInterval ofTheEstimateOverHolding() {
      return estimates.getOrDefault(BOTH, MeanWithInterval.NONE);
    }

    public MeanWithInterval percent(NamedMeasure measure) {
      return estimates.getOrDefault(measure.key() + PERCENT, MeanWithInterval.NONE);
    }

    /**
     * What a verdict rests on: the percentage, since that is the interval which is printed, or the
     * difference where a score of 0 leaves none. Near the edge, only one of the two may include 0.
     */
    public MeanWithInterval judged(NamedMeasure measure) {
      return Double.isFinite(percent(measure).mean()) ? percent(measure) : in(measure);
    }
  }

  /**
   * What a periodic poll needs to do as well on the aim. All NaN if no rate does.
   *
   * @param times its queries over this policy's
   * @param costTimes its cost over this policy's; absent unless sensors differ in cost
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record PeriodicMatch(
      double queryRate, double queries, double times, @Nullable Double costTimes) {}

  /** One sensor of a fleet. Its figures are its own, without its weight. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record SensorResult(
      String name,
      double weight,
      double spent,
      Map<String, MeanWithInterval> measured,
      @Nullable Map<String, Double> predicted,
      Map<String, Long> messages) {
    public MeanWithInterval measured(NamedMeasure measure) {
      return measured.getOrDefault(measure.key(), MeanWithInterval.NONE);
    }
  }

  public String policy() {
    return run.policy();
  }

  public Map<String, Object> varied() {
    return run.varied();
  }

  public @Nullable Gain gain() {
    return comparison.gain();
  }

  public Spending budget() {
    return traffic.budget();
  }

  /** The scenario's aim, or GoE if that was not measured. */
  public NamedMeasure aim() {
    return measures().stream()
        .filter(measure -> measure.key().equals(run.aim()))
        .findFirst()
        .orElse(Measure.GOE);
  }

  public List<NamedMeasure> measures() {
    return Stream.concat(
            Measures.BUILT_IN.stream(),
            Stream.ofNullable(run.ownMeasures()).flatMap(List::stream).map(StoredMeasure::named))
        .filter(measure -> figures.measured().containsKey(measure.key()))
        .toList();
  }

  public MeanWithInterval measured(NamedMeasure measure) {
    return figures.measured().getOrDefault(measure.key(), MeanWithInterval.NONE);
  }

  /**
   * What a comparison shows beside the aim: the main ones of {@link Measure}, and all others, since
   * the scenario asked for those.
   */
  public List<NamedMeasure> highlights() {
    List<NamedMeasure> all = measures();
    return Stream.<NamedMeasure>concat(
            Stream.of(Measure.ERROR, Measure.UNSEEN_ALARM, Measure.GOE, Measure.QUERY_RATE)
                .filter(all::contains),
            all.stream().filter(measure -> !(measure instanceof Measure)))
        .filter(measure -> !measure.equals(aim()))
        .toList();
  }

  /** NaN where no exact figure exists. */
  public double predicted(NamedMeasure measure) {
    return requireNonNullElse(figures.predicted(), Map.<String, Double>of())
        .getOrDefault(measure.key(), Double.NaN);
  }

  /** NaN without a cap. */
  public double bound(NamedMeasure measure) {
    return requireNonNullElse(figures.bound(), Map.<String, Double>of())
        .getOrDefault(measure.key(), Double.NaN);
  }

  /**
   * On the aim, from paired differences. NaN unless this one's sensors push and the other's don't.
   */
  public MeanWithInterval leadOver(RunResult pull) {
    return requireNonNullElse(comparison.leadOverPull(), Map.<String, MeanWithInterval>of())
        .getOrDefault(pull.policy(), MeanWithInterval.NONE);
  }

  public long overruns() {
    return traffic.timekeeping() == null ? 0 : traffic.timekeeping().overruns();
  }

  /** Whether any sensor has a weight other than 1. */
  public boolean isWeighted() {
    return sensors != null && sensors.stream().anyMatch(sensor -> sensor.weight() != 1);
  }

  public long count(Count count) {
    return traffic.messages().getOrDefault(count.key(), 0L);
  }

  /** Whether the sensors decided when to send. */
  public boolean pushes() {
    return Stream.of(PolicyKind.values())
        .anyMatch(kind -> kind.pushes() && kind.toString().equals(policy()));
  }

  /** Whether its policy is one that is told how often to ask. */
  public boolean isBaseline() {
    return Stream.of(PolicyKind.values())
        .anyMatch(kind -> kind.isBaseline() && kind.toString().equals(policy()));
  }

  /** The messages that count against the budget. */
  public long paid() {
    return count(Count.QUERIES_SENT) + count(Count.UPDATES_PUSHED);
  }

  /** Every message that crossed the air: queries, updates and acks. */
  public long onTheAir() {
    return count(Count.QUERIES_SENT) + count(Count.UPDATES_SENT) + count(Count.ACKS_SENT);
  }

  /** Figures as a file names them; null for none. */
  public static <T> @Nullable Map<String, T> keyed(Map<NamedMeasure, T> figures) {
    Map<String, T> keyed = new LinkedHashMap<>();
    figures.forEach((measure, figure) -> keyed.put(measure.key(), figure));
    return keyed.isEmpty() ? null : keyed;
  }
}
