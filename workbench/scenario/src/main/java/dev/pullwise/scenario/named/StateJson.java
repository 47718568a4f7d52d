package dev.pullwise.scenario.named;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.InputException;
import dev.pullwise.model.wait.WaitTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The part of a JSON export that a policy needs, where the scenario had variables. */
record StateJson(
    @Nullable String name,
    @Nullable List<Map<String, Integer>> states,
    @Nullable List<List<List<Double>>> table,
    @Nullable List<StateJson> sensors) {
  /** Only says whether a file has states, so that one without them can be read as another shape. */
  record Probe(@Nullable List<Object> states, @Nullable List<Probe> sensors) {
    boolean hasStates() {
      return states != null || (sensors != null && sensors.stream().anyMatch(Probe::hasStates));
    }
  }

  /** A table for each sensor and state. */
  List<TableFile.Exported> tables(Path path) {
    List<TableFile.Exported> all = new ArrayList<>();
    for (StateJson each : table != null || sensors == null ? List.of(this) : sensors) {
      if (each.states == null
          || each.table == null
          || each.states.size() != each.table.size()
          || each.states.isEmpty()
          || Set.copyOf(each.states).size() < each.states.size()) {
        throw new InputException(
            path.toString(),
            "it needs one table for each of its states, and no state twice." + TableFile.CURE);
      }
      for (int state = 0; state < each.states.size(); state++) {
        all.add(
            new TableFile.Exported(
                requireNonNullElse(each.name, ""),
                each.states.get(state),
                new WaitTable(TableFile.ofRows(path, each.table.get(state)), null),
                List.of(),
                List.of()));
      }
    }
    return all;
  }
}
