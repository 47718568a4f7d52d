package dev.pullwise.scenario;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import dev.pullwise.files.Json;
import dev.pullwise.scenario.keys.FleetKeys;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;

/** Filled-in keys as YAML that a person can read and change. */
final class ScenarioWriter {

  private final Dump dump =
      new Dump(
          DumpSettings.builder()
              .setDefaultFlowStyle(FlowStyle.FLOW)
              .setSplitLines(false)
              .setWidth(Integer.MAX_VALUE)
              .build());
  private final StringBuilder yaml = new StringBuilder();
  private final Map<String, String> comments;

  /** Each comment stands above the first use of its key. */
  ScenarioWriter(Map<String, String> comments) {
    this.comments = new HashMap<>(comments);
  }

  /** What all sensors agree on goes to the top level, where one change reaches them all. */
  String text(Map<String, Object> top, List<Map<String, Object>> sensors) {
    Map<String, Object> shared = new LinkedHashMap<>(top);
    if (sensors.size() > 1) {
      sensors
          .get(0)
          .forEach(
              (key, value) -> {
                if (key.contains(".")
                    && sensors.stream().allMatch(sensor -> value.equals(sensor.get(key)))) {
                  shared.put(key, value);
                }
              });
    }
    write(shared, "");
    yaml.append(sensors.isEmpty() ? "" : FleetKeys.SENSORS.name() + ":\n");
    for (Map<String, Object> sensor : sensors) {
      Map<String, Object> own = new LinkedHashMap<>(sensor);
      own.keySet().removeAll(shared.keySet());
      yaml.append("  - name: ")
          .append(Json.compact(requireNonNull(own.remove(FleetKeys.NAME.name()))))
          .append('\n');
      write(own, "    ");
    }
    return yaml.toString();
  }

  private void write(Map<String, Object> keys, String margin) {
    keys.keySet().stream()
        .collect(
            groupingBy(key -> key.split("\\.", -1)[0], LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (section, members) -> {
              boolean nested = !members.contains(section);
              yaml.append(nested ? margin + section + ":\n" : "");
              members.forEach(
                  key ->
                      write(key, requireNonNull(keys.get(key)), nested ? margin + "  " : margin));
            });
  }

  private void write(String key, Object value, String indent) {
    requireNonNullElse(comments.remove(key), "")
        .lines()
        .forEach(line -> yaml.append(indent).append("# ").append(line).append('\n'));
    yaml.append(indent).append(key.substring(key.indexOf('.') + 1)).append(':');
    if (value instanceof List<?> rows && rows.get(0) instanceof List) {
      rows.forEach(row -> yaml.append('\n').append(indent).append("  - ").append(row));
      yaml.append('\n');
    } else {
      yaml.append(' ').append(dump.dumpToString(value));
    }
  }
}
