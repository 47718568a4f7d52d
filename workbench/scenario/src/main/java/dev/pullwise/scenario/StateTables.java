package dev.pullwise.scenario;

import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import dev.pullwise.model.Table;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.named.TableFile;
import dev.pullwise.scenario.yaml.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Joins a file's tables, one for each state of some variables, into one that has a column for each
 * of a sensor's states and levels.
 */
final class StateTables {
  private StateTables() {}

  /**
   * The file may leave out variables that its rule doesn't depend on, and hold states that the
   * sensor never reaches.
   */
  static WaitTable join(List<TableFile.Exported> given, StateSpace space, Setting file) {
    List<String> names = List.copyOf(given.get(0).state().keySet());
    if (names.isEmpty()) {
      return given.get(0).table();
    }
    List<String> declared = space.variables().names();
    for (String name : names) {
      if (!declared.contains(name)) {
        throw file.error(
            "its table goes by the variable "
                + Text.quote(name)
                + ", which this scenario lacks. Declare it under variables, or export this scenario"
                + " with pullwise solve --export.");
      }
    }
    Map<Map<String, Integer>, Table> byState = new HashMap<>();
    given.forEach(each -> byState.put(each.state(), each.table().first()));
    int levels = given.get(0).table().first().levels();
    Table[] tables = new Table[space.size()];
    for (int state = 0; state < tables.length; state++) {
      Map<String, Integer> values = new HashMap<>(space.named(state));
      values.keySet().retainAll(names);
      Table table = byState.get(values);
      if (table == null || table.levels() != levels) {
        throw file.error(
            "it has no whole table for "
                + space.describe(state)
                + ", which this scenario reaches. Export this scenario with pullwise solve"
                + " --export.");
      }
      tables[state] = table;
    }
    int maxAge = Stream.of(tables).mapToInt(Table::maxAge).max().orElseThrow();
    if ((long) maxAge * tables.length * levels > Limits.VARIABLE_STATES) {
      throw file.error(
          "its table would have more than "
              + Text.count(Limits.VARIABLE_STATES, "cell")
              + " in this scenario's states. Export this scenario with pullwise solve --export.");
    }
    return new WaitTable(
        Table.of(
            maxAge,
            tables.length * levels,
            (age, column) -> tables[column / levels].pullProbability(age, column % levels)),
        null);
  }
}
