package dev.pullwise.scenario.named;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.model.Limits;
import dev.pullwise.model.Table;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A table as the JSON and CSV that {@code solve} exports and {@code policy.file} reads. */
public final class TableFile {
  /** The part of the JSON that a policy needs. */
  private record Exported(@Nullable List<@Nullable List<Double>> table) {}

  private static final List<String> NEEDED = List.of("age", "level", "pull_probability");
  private static final String CURE = " Export it again with pullwise solve --export.";

  private TableFile() {}

  /** A row for each state. The columns of values and edges are left out where those are empty. */
  public static String csv(Table table, List<Double> values, List<Double> edges) {
    var csv =
        new StringBuilder(String.join(",", NEEDED))
            .append(values.isEmpty() ? "" : ",value")
            .append(edges.isEmpty() ? "" : ",reading_from,reading_below")
            .append('\n');
    for (int age = 1; age <= table.maxAge(); age++) {
      for (int level = 0; level < table.levels(); level++) {
        csv.append(age)
            .append(',')
            .append(level)
            .append(',')
            .append(table.pullProbability(age, level));
        if (!values.isEmpty()) {
          csv.append(',').append(values.get(level));
        }
        if (!edges.isEmpty()) {
          csv.append(',')
              .append(level == 0 ? "" : edges.get(level - 1))
              .append(',')
              .append(level == edges.size() ? "" : edges.get(level));
        }
        csv.append('\n');
      }
    }
    return csv.toString();
  }

  static Table read(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".json")
        ? readJson(path)
        : readCsv(path);
  }

  private static Table readJson(Path path) {
    List<@Nullable List<Double>> rows =
        requireNonNullElse(Json.read(path, Exported.class).table(), List.of());
    List<Double> cells = new ArrayList<>();
    for (List<Double> row : rows) {
      if (row == null
          || row.isEmpty()
          || (!cells.isEmpty() && row.size() != requireNonNull(rows.get(0)).size())
          || !row.stream().allMatch(cell -> cell >= 0 && cell <= 1)) {
        throw new InputException(
            path.toString(),
            "its table needs rows of equal length that hold probabilities." + CURE);
      }
      cells.addAll(row);
    }
    if (cells.isEmpty() || cells.size() > Limits.STATES) {
      throw new InputException(
          path.toString(),
          "its table needs from 1 to " + Text.count(Limits.STATES, "state") + "." + CURE);
    }
    return new Table(
        cells.stream().mapToDouble(cell -> cell).toArray(), cells.size() / rows.size());
  }

  private static Table readCsv(Path path) {
    Map<List<Integer>, Double> cells = new HashMap<>();
    try (var sheet = new Sheet(path, null, null)) {
      List<String> names = List.of();
      for (Row row = sheet.next(); row != null; row = sheet.next()) {
        if (!names.containsAll(NEEDED)) {
          names =
              row.cells().stream()
                  .map(cell -> cell.toLowerCase(Locale.ROOT).replace(' ', '_'))
                  .toList();
        } else if (!row.cell(0).startsWith("#")) {
          if (row.width() > names.size()) {
            throw sheet.error(row, "this row has more cells than the header." + CURE);
          }
          var state =
              List.of(
                  cell(path, row, names, 0).count(1, Limits.STATES),
                  cell(path, row, names, 1).count(0, Limits.LEVELS - 1));
          if (cells.put(state, cell(path, row, names, 2).probability()) != null
              || cells.size() > Limits.STATES) {
            throw sheet.error(
                row,
                "this state is repeated, or is over the limit of "
                    + Text.count(Limits.STATES)
                    + "."
                    + CURE);
          }
        }
      }
      int maxAge = cells.keySet().stream().mapToInt(state -> state.get(0)).max().orElse(1);
      int levels = 1 + cells.keySet().stream().mapToInt(state -> state.get(1)).max().orElse(0);
      if (cells.size() != (long) maxAge * levels) {
        throw sheet.error(
            "needs the columns "
                + String.join(", ", NEEDED)
                + ", and a row for every age and level."
                + CURE);
      }
      return Table.of(
          maxAge, levels, (age, level) -> requireNonNull(cells.get(List.of(age, level))));
    }
  }

  private static Setting cell(Path path, Row row, List<String> names, int needed) {
    String name = NEEDED.get(needed);
    return new Setting(
        name,
        new Value.Scalar(path + ":" + row.line(), row.cell(names.indexOf(name)).replace(',', '.')));
  }
}
