package dev.pullwise.scenario.fit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.readings.HourlyMeans;
import dev.pullwise.logs.readings.Readings;
import dev.pullwise.logs.readings.Series;
import dev.pullwise.logs.readings.SlotGrid;
import dev.pullwise.logs.readings.Slotted;
import dev.pullwise.model.measure.Truth;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sources of one log of readings, on slots that they share. */
final class FittedLog {
  private static final int LEAST_SLOTS = 2;
  private static final int MOST_TIMES = 400;

  final List<SourceFit> sources = new ArrayList<>();
  final List<FitAccount.Named> sensors;
  final boolean isFleet;
  final int fittedSlots;
  final int heldOutSlots;

  /** NaN if a slot is a row, of no known length. */
  final double slotSeconds;

  /** The hour of day in each slot, if the log tells it. */
  final byte @Nullable [] hours;

  /** As the key {@code log.times} has them; empty if the log has no dates. */
  final List<List<Object>> times;

  private final Path path;
  private final Readings readings;
  private final boolean hold;
  private final long slot;
  private final Map<String, SignalFit> signals = new HashMap<>();

  /** The warnings from reading each sensor, by its name. */
  private final Map<String, List<String>> ofSeries = new HashMap<>();

  private final List<String> leftOut = new ArrayList<>();

  FittedLog(FitRequest.ReadingLog log, FitRequest.Shape shape, Truth.@Nullable Alarm alarm) {
    path = log.paths().get(0);
    readings = Readings.read(log.paths(), log.columns(), log.by(), log.options());
    isFleet = readings.sensors().size() > 1 || log.by() != null;

    List<Series> filled = new ArrayList<>();
    for (int at = 0; at < readings.sensors().size(); at++) {
      Series series = readings.sensors().get(at);
      List<String> warnings = new ArrayList<>(readings.warnings().get(at));
      ofSeries.put(series.name(), warnings);
      if (readings.fromHomeAssistant() && readings.hasClock()) {
        HourlyMeans hourly = HourlyMeans.leftOutOf(series, shape.slot());
        hourly.warning().ifPresent(warnings::add);
        series = hourly.series();
      }
      if (series.size() > 0) {
        filled.add(series);
      }
    }
    readings.sensors().stream()
        .filter(series -> series.size() == 0)
        .forEach(series -> leftOut.add(Text.quote(series.name()) + " is empty"));
    for (Series series : filled) {
      var signal = new SignalFit(series, shape.signal());
      Optional<String> refusal = signal.refusal();
      if (refusal.isPresent()) {
        throw new InputException(path.toString(), refusal.get());
      }
      signals.put(series.name(), signal);
    }
    hold =
        requireNonNullElse(
            log.hold(),
            readings.fromHomeAssistant()
                || (readings.timed()
                    && signals.values().stream().allMatch(SignalFit::recordsChanges)));
    Duration wanted = shape.slot();
    var grid = new SlotGrid(path, filled, readings.timed() ? wanted : null, hold);
    slot = grid.slot();
    slotSeconds =
        readings.timed() ? slot / 1e6 : wanted == null ? Double.NaN : wanted.toNanos() / 1e9;
    hours = readings.hasClock() ? grid.hours() : null;
    heldOutSlots = (int) (shape.holdout() * grid.length());
    fittedSlots = grid.length() - heldOutSlots;
    times =
        readings.hasClock() && heldOutSlots > 0 ? dated(grid.startsFrom(fittedSlots)) : List.of();
    if (fittedSlots < LEAST_SLOTS) {
      throw error(
          "gives "
              + Text.count(fittedSlots, "slot")
              + " to fit on, which is too few. Give a longer log, a shorter --slot or a smaller"
              + " --holdout.");
    }
    for (Series series : filled) {
      Slotted slots = grid.lay(series);
      SourceFit.of(slots, signalOf(series.name()).signal, fittedSlots, shape, alarm)
          .ifPresentOrElse(
              sources::add,
              () ->
                  leftOut.add(
                      Text.quote(series.name())
                          + " reads "
                          + Text.rounded(slots.reading(0), 8)
                          + " throughout the part that is fitted"));
    }
    if (sources.isEmpty()) {
      throw error(
          Text.some(leftOut)
              + ", so it has no levels. Check --column, or give --edges or a smaller --holdout.");
    }
    sensors =
        sources.stream()
            .map(
                source ->
                    new FitAccount.Named(
                        source.name(),
                        source.signal,
                        FitAccount.Seen.of(source.slots, readings.timed(), hold)))
            .toList();
    if (alarm != null && sources.stream().allMatch(source -> source.alarm == null)) {
      FitAccount.Seen all = seen();
      throw error(
          "has readings from "
              + Text.rounded(all.min(), 6)
              + " to "
              + Text.rounded(all.max(), 6)
              + ", and no sensor's cross the alarm at "
              + Text.rounded(alarm.threshold(), 8)
              + ". Give a threshold that they cross, or a log that holds an alarm.");
    }
  }

  /** Times in 1970 come from a clock without dates. Of very many gaps, some are left out. */
  private static List<List<Object>> dated(Map<Integer, Long> starts) {
    List<List<Object>> times = new ArrayList<>();
    int seen = 0;
    for (Map.Entry<Integer, Long> start : starts.entrySet()) {
      LocalDateTime time =
          LocalDateTime.ofEpochSecond(
              Math.floorDiv(start.getValue(), 1_000_000), 0, ZoneOffset.UTC);
      if (times.isEmpty() && time.getYear() == 1970) {
        return List.of();
      }
      if (seen++ % (starts.size() / MOST_TIMES + 1) == 0) {
        times.add(List.of(start.getKey(), time.toString()));
      }
    }
    return times;
  }

  boolean hasUtcHours() {
    return hours != null && readings.utc();
  }

  FitAccount.Seen seen() {
    return FitAccount.Seen.pooled(
        sensors.stream().map(FitAccount.Named::readings).toList(),
        Stream.concat(
                Stream.concat(readings.remarks().stream(), signalRemarks()),
                hold
                    ? Stream.of("each reading holds until the next (else add --no-hold)")
                    : Stream.empty())
            .toList());
  }

  /** One for each kind of signal, with the names of its sensors if there are several kinds. */
  private Stream<String> signalRemarks() {
    Map<String, List<String>> names = new LinkedHashMap<>();
    sources.forEach(
        source ->
            names
                .computeIfAbsent(signalOf(source.name()).remark(), unused -> new ArrayList<>())
                .add(Text.quote(source.name())));
    return names.entrySet().stream()
        .map(kind -> (names.size() > 1 ? Text.some(kind.getValue()) + ": " : "") + kind.getKey());
  }

  private SignalFit signalOf(String name) {
    return requireNonNull(signals.get(name));
  }

  FitAccount.Fitted first() {
    SourceFit source = sources.get(0);
    return new FitAccount.Fitted(
        slotSeconds,
        fittedSlots,
        heldOutSlots,
        source.slots.gaps(),
        source.levels.edges(),
        source.levels.values(),
        source.transitions);
  }

  /**
   * In a fleet, a warning that holds for several sensors is given once, with the first one's
   * figures.
   */
  List<String> warnings(long waitSlots) {
    List<String> warnings = new ArrayList<>();
    if (!leftOut.isEmpty()) {
      warnings.add("Left out: " + String.join("; ", leftOut) + ".");
    }

    Map<String, Map<String, String>> byKind = new LinkedHashMap<>();
    for (SourceFit source : sources) {
      Stream.of(
              ofSeries.getOrDefault(source.name(), List.of()),
              signalOf(source.name()).warnings(),
              new FitWarnings(source, slot, hold, waitSlots).warnings())
          .flatMap(List::stream)
          .forEach(
              warning ->
                  byKind
                      .computeIfAbsent(
                          warning.replaceAll("[-+]?\\d[\\d.,e+-]*", ""),
                          unused -> new LinkedHashMap<>())
                      .putIfAbsent(source.name(), warning));
    }
    byKind
        .values()
        .forEach(
            alike ->
                warnings.add(
                    (isFleet
                            ? Text.quote(alike.keySet().iterator().next())
                                + (alike.size() > 1
                                    ? " and " + Text.count(alike.size() - 1) + " more"
                                    : "")
                                + ": "
                            : "")
                        + alike.values().iterator().next()));
    List<String> quiet =
        sources.stream()
            .filter(source -> source.alarm == null)
            .map(source -> Text.quote(source.name()))
            .toList();
    if (!quiet.isEmpty() && quiet.size() < sources.size()) {
      warnings.add(
          "These never cross the threshold, and so have no alarm: " + Text.some(quiet) + ".");
    }
    return warnings;
  }

  InputException error(String problem) {
    return new InputException(path.toString(), problem);
  }

  String fileName() {
    return Text.quote(String.valueOf(path.getFileName()));
  }
}
