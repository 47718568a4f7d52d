package dev.pullwise.scenario.fit;

import dev.pullwise.files.Text;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.scenario.keys.FleetKeys;
import dev.pullwise.scenario.keys.Key;
import dev.pullwise.scenario.keys.SourceKeys;
import dev.pullwise.scenario.keys.TruthKeys;
import dev.pullwise.scenario.named.Recorded;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Spells a log's fitted sources as a scenario's keys.
 *
 * @param recordings takes the replays that those name
 */
record FittedSource(FittedLog log, Map<String, Recorded> recordings) {
  Map<String, String> comments() {
    return Map.of(
        SourceKeys.VALUES.name(),
        "What an update of each level is worth, from the lowest readings to the highest.",
        SourceKeys.EDGES.name(),
        "The readings that part the levels, in the sensor's own units.",
        SourceKeys.TRANSITIONS.name(),
        "Counted over the first " + Text.count(log.fittedSlots, "slot") + ", and lightly smoothed.",
        SourceKeys.REPLAY.name(),
        "The rest of the log, which the policy has not seen.",
        SourceKeys.HISTORY.name(),
        "The readings that were fitted.",
        SourceKeys.READINGS.name(),
        "The mean of each level's readings.",
        SourceKeys.SIGNAL.name(),
        "What kind of thing is read: a level, a switch, a counter or an angle.",
        SourceKeys.DRIFT.name(),
        "The mean change over 1, 2, 4, 8... slots, and its pace in each hour of the day.",
        FleetKeys.WEIGHT.name(),
        "One over the fitted range, so that errors in unlike units add up.");
  }

  /** With {@code byRange}, each sensor of a fleet weighs one over its range. */
  Map<Key<?>, Object> keys(boolean byRange, boolean together) {
    if (!log.isFleet) {
      return keysOf(log.sources.get(0));
    }
    List<Map<String, Object>> sensors = new ArrayList<>();
    for (SourceFit source : log.sources) {
      Map<String, Object> entry = new LinkedHashMap<>(Map.of(FleetKeys.NAME.name(), source.name()));
      if (together) {
        entry.put(FleetKeys.LINK.name(), "all");
      }
      double range = source.range.getMax() - source.range.getMin();
      if (byRange && range > 0) {
        entry.put(FleetKeys.WEIGHT.name(), 1 / range);
      }
      Map<String, Map<String, Object>> sections = new HashMap<>();
      keysOf(source)
          .forEach(
              (key, value) ->
                  sections
                      .computeIfAbsent(
                          StringUtils.substringBefore(key.name(), '.'), unused -> new HashMap<>())
                      .put(StringUtils.substringAfter(key.name(), '.'), value));
      entry.putAll(sections);
      sensors.add(entry);
    }
    return Map.of(FleetKeys.SENSORS, sensors);
  }

  private Map<Key<?>, Object> keysOf(SourceFit source) {
    Map<Key<?>, Object> keys = new HashMap<>(alarmKeys(source.alarm));
    keys.putAll(
        Map.of(
            SourceKeys.VALUES,
            source.levels.values(),
            SourceKeys.EDGES,
            source.levels.edges(),
            SourceKeys.TRANSITIONS,
            source.transitions,
            SourceKeys.READINGS,
            source.readings,
            SourceKeys.SIGNAL,
            Text.word(source.signal)));
    Drift drift = source.drift(log.hours);
    Function<List<Double>, List<Double>> rounded =
        numbers -> numbers.stream().map(number -> Double.valueOf(Text.rounded(number, 3))).toList();
    keys.put(
        SourceKeys.DRIFT,
        drift.byHour().isEmpty()
            ? Map.of("errors", rounded.apply(drift.errors()))
            : Map.of(
                "errors", rounded.apply(drift.errors()), "by_hour", rounded.apply(drift.byHour())));
    if (log.hasUtcHours()) {
      keys.put(SourceKeys.ZONE, "UTC");
    }
    if (!source.slots.series().unit().isEmpty()) {
      keys.put(SourceKeys.UNIT, source.slots.series().unit());
    }
    String history = "history-" + recordings.size() + ".csv";
    recordings.put(history, source.history(log.hours));
    keys.put(SourceKeys.HISTORY, history);
    if (log.heldOutSlots > 0) {
      String file = "levels-" + recordings.size() + ".csv";
      recordings.put(file, source.replay(log.hours));
      keys.put(SourceKeys.REPLAY, file);
    }
    return keys;
  }

  static Map<Key<?>, Object> alarmKeys(Truth.@Nullable Alarm alarm) {
    return alarm == null
        ? Map.of()
        : Map.of(TruthKeys.ALARM, Map.of(alarm.above() ? "above" : "below", alarm.threshold()));
  }
}
