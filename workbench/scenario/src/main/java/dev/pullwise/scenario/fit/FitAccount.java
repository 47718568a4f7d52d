package dev.pullwise.scenario.fit;

import dev.pullwise.logs.readings.Series;
import dev.pullwise.logs.readings.Slotted;
import dev.pullwise.model.Signal;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How the logs were read, as {@code fit --json} prints it.
 *
 * @param readings of all sensors together
 * @param signal of the first sensor
 * @param source of the first sensor
 */
public record FitAccount(
    int format,
    String version,
    String scenario,
    @Nullable Seen readings,
    @Nullable Signal signal,
    @Nullable Fitted source,
    List<Named> sensors,
    @Nullable LossFit loss,
    List<String> warnings) {
  /** The readings of the whole file. The interval is NaN for a log without time. */
  public record Seen(
      long used,
      long missing,
      int repeated,
      double min,
      double max,
      double mean,
      double intervalSeconds,
      List<String> read) {
    /** Where readings hold, each counts toward the mean for as long as it stands. */
    static Seen of(Slotted slots, boolean timed, boolean hold) {
      Series series = slots.series();
      DoubleSummaryStatistics all = series.stream().summaryStatistics();
      return new Seen(
          all.getCount(),
          series.missing(),
          series.repeats(),
          all.getMin(),
          all.getMax(),
          hold
              ? IntStream.range(0, slots.length())
                  .mapToDouble(slots::reading)
                  .average()
                  .orElseThrow()
              : all.getAverage(),
          timed ? slots.interval() / 1e6 : Double.NaN,
          List.of());
    }

    /** Pools what was seen of several sensors. */
    static Seen pooled(List<Seen> each, List<String> read) {
      long used = each.stream().mapToLong(Seen::used).sum();
      double[] intervals = each.stream().mapToDouble(Seen::intervalSeconds).sorted().toArray();
      return new Seen(
          used,
          each.stream().mapToLong(Seen::missing).sum(),
          each.stream().mapToInt(Seen::repeated).sum(),
          each.stream().mapToDouble(Seen::min).min().orElseThrow(),
          each.stream().mapToDouble(Seen::max).max().orElseThrow(),
          each.stream().mapToDouble(seen -> seen.mean() * ((double) seen.used() / used)).sum(),
          intervals[(intervals.length - 1) / 2],
          read);
    }
  }

  /** A source that was fitted to them. */
  public record Fitted(
      double slotSeconds,
      int fittedSlots,
      int heldOutSlots,
      int gaps,
      List<Double> edges,
      List<Double> values,
      List<List<BigDecimal>> transitions) {}

  /** One sensor of the scenario. */
  public record Named(String name, Signal signal, Seen readings) {}
}
