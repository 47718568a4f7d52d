package dev.pullwise.scenario.named;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.pullwise.files.Csv;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Table;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tables as the JSON and CSV that {@code solve} exports and {@code policy.file} reads. */
public final class TableFile {
  /**
   * One sensor's table in one state of its variables. Its name is empty for a lone sensor, and its
   * state, values and edges may be.
   */
  public record Exported(
      String sensor,
      Map<String, Integer> state,
      WaitTable table,
      List<Double> values,
      List<Double> edges) {}

  /** A retry rule in JSON, with its waits at {@code [age - 1][level]}. */
  public record RetryJson(List<List<Integer>> slots, WaitTable.@Nullable Coin early) {
    public static @Nullable RetryJson of(WaitTable table) {
      WaitTable.Retry retry = table.retry();
      int levels = table.first().levels();
      return retry == null
          ? null
          : new RetryJson(
              IntStream.range(0, table.first().maxAge())
                  .mapToObj(row -> retry.slots().subList(row * levels, (row + 1) * levels))
                  .toList(),
              retry.coin());
    }
  }

  /** The part of the JSON that a policy needs. */
  private record TableJson(
      @Nullable String name,
      @Nullable List<List<Double>> table,
      @Nullable RetryJson retry,
      @Nullable Double timerRate,
      @Nullable List<TableJson> sensors) {}

  /** The sensor, and the state of its variables, that some rows of the CSV belong to. */
  private record Whose(String sensor, Map<String, Integer> state) {}

  /** One age and level's row in the CSV. */
  private record State(
      double pull, int retrySlots, WaitTable.@Nullable Coin early, boolean timer) {}

  private static final List<String> NEEDED = List.of("age", "level", "pull_probability");
  private static final String SENSOR = "sensor";
  private static final String RETRY = "retry_slots";
  private static final String EARLY = "early_retry_slots";
  private static final String EARLY_CHANCE = "early_retry_probability";
  private static final String TIMER = "timer_rate";
  static final String CURE = " Export it again with pullwise solve --export.";
  private static final int MOST_ROWS = 5_000_000;

  private TableFile() {}

  /** A row for each state. Columns that no table has use for are left out. */
  public static String csv(List<Exported> tables) {
    boolean named = !tables.get(0).sensor().isEmpty();
    List<String> variables =
        tables.stream().flatMap(each -> each.state().keySet().stream()).distinct().toList();
    boolean values = tables.stream().anyMatch(each -> !each.values().isEmpty());
    boolean edges = tables.stream().anyMatch(each -> !each.edges().isEmpty());
    boolean retries = tables.stream().anyMatch(each -> each.table().retry() != null);
    boolean timers = tables.stream().anyMatch(each -> each.table().isTimer());
    var csv =
        new StringBuilder(
            (named ? SENSOR + "," : "")
                + variables.stream().map(name -> name + ",").collect(joining())
                + String.join(",", NEEDED)
                + (values ? ",value" : "")
                + (edges ? ",reading_from,reading_below" : "")
                + (retries ? "," + String.join(",", RETRY, EARLY, EARLY_CHANCE) : "")
                + (timers ? "," + TIMER : "")
                + "\n");
    for (Exported each : tables) {
      WaitTable table = each.table();
      String sensor =
          (named ? Csv.cells(List.of(each.sensor())) + "," : "")
              + variables.stream()
                  .map(name -> Objects.toString(each.state().get(name), "") + ",")
                  .collect(joining());
      IntFunction<Object> edge =
          index -> index >= 0 && index < each.edges().size() ? each.edges().get(index) : "";
      for (int state = 0; state < table.first().maxAge() * table.first().levels(); state++) {
        int age = state / table.first().levels() + 1;
        int level = state % table.first().levels();
        WaitTable.Coin coin = table.coinAt(age, level);
        csv.append(sensor)
            .append(age)
            .append(',')
            .append(level)
            .append(',')
            .append(table.first().pullProbability(age, level))
            .append(values ? "," + each.values().get(level) : "")
            .append(edges ? "," + edge.apply(level - 1) + "," + edge.apply(level) : "")
            .append(
                !retries
                    ? ""
                    : ","
                        + (table.retry() == null ? "" : table.retrySlots(age, level))
                        + (coin == null ? ",," : "," + coin.slots() + "," + coin.probability()))
            .append(!timers ? "" : table.isTimer() ? "," + table.timerRate() : ",")
            .append('\n');
      }
    }
    return csv.toString();
  }

  /** A CSV file's columns that have the names of these variables give the state. */
  static List<Exported> read(Path path, List<String> variables) {
    try {
      return path.toString().toLowerCase(Locale.ROOT).endsWith(".json")
          ? readJson(path)
          : readCsv(path, variables);
    } catch (ModelException e) {
      throw new InputException(path.toString(), e.getMessage() + CURE);
    }
  }

  static Table ofRows(Path path, List<List<Double>> rows) {
    if (rows.isEmpty()
        || rows.stream().anyMatch(row -> row.size() != rows.get(0).size())
        || (long) rows.size() * rows.get(0).size() > Limits.STATES) {
      throw new InputException(
          path.toString(),
          "its table needs rows of equal length, with from 1 to "
              + Text.count(Limits.STATES, "state")
              + "."
              + CURE);
    }
    return new Table(
        rows.stream().flatMap(List::stream).mapToDouble(cell -> cell).toArray(),
        rows.get(0).size());
  }

  private static List<Exported> readJson(Path path) {
    if (Json.read(path, StateJson.Probe.class).hasStates()) {
      return Json.read(path, StateJson.class).tables(path);
    }
    TableJson top = Json.read(path, TableJson.class);
    List<Exported> tables = new ArrayList<>();
    for (TableJson each :
        top.table() != null || top.sensors() == null ? List.of(top) : top.sensors()) {
      List<List<Double>> rows = requireNonNullElse(each.table(), List.of());
      Table table = ofRows(path, rows);
      RetryJson retry = each.retry();
      // A timer's rate stands in every cell of a single row. Beside any other table it is only a
      // note.
      Double rate = each.timerRate();
      WaitTable read =
          rate != null && rows.size() == 1 && rows.get(0).stream().allMatch(rate::equals)
              ? WaitTable.timer(rate, rows.get(0).size())
              : new WaitTable(
                  table,
                  retry == null
                      ? null
                      : new WaitTable.Retry(
                          retry.slots().stream().flatMap(List::stream).toList(), retry.early()));
      tables.add(
          new Exported(requireNonNullElse(each.name(), ""), Map.of(), read, List.of(), List.of()));
    }
    return tables;
  }

  private static List<Exported> readCsv(Path path, List<String> variables) {
    Map<Whose, Map<List<Integer>, State>> sensors = new LinkedHashMap<>();
    try (var sheet = Sheet.open(path)) {
      List<String> header = List.of();
      int rows = 0;
      for (Row row = sheet.next(); row != null; row = sheet.next()) {
        if (!header.containsAll(NEEDED)) {
          header =
              row.cells().stream()
                  .map(cell -> cell.toLowerCase(Locale.ROOT).replace(' ', '_'))
                  .toList();
        } else if (header.contains(SENSOR) || !row.cell(0).startsWith("#")) {
          if (row.width() > header.size()) {
            throw sheet.error(row, "this row has more cells than the header." + CURE);
          }
          Function<String, Setting> cell = cellsOf(path, row, header);
          int age = cell.apply(NEEDED.get(0)).count(1, Limits.STATES);
          int level = cell.apply(NEEDED.get(1)).count(0, Limits.LEVELS - 1);
          var state =
              new State(
                  cell.apply(NEEDED.get(2)).probability(),
                  cell.apply(RETRY).text().isEmpty()
                      ? 0
                      : cell.apply(RETRY).count(1, Limits.STATES),
                  cell.apply(EARLY).text().isEmpty()
                      ? null
                      : new WaitTable.Coin(
                          age,
                          level,
                          cell.apply(EARLY).count(1, Limits.STATES),
                          cell.apply(EARLY_CHANCE).probability()),
                  !cell.apply(TIMER).text().isEmpty());
          if (sensors
                      .computeIfAbsent(
                          new Whose(
                              header.contains(SENSOR) ? row.cell(header.indexOf(SENSOR)) : "",
                              valuesIn(cell, variables)),
                          unused -> new HashMap<>())
                      .put(List.of(age, level), state)
                  != null
              || ++rows > MOST_ROWS) {
            throw sheet.error(
                row,
                "this state is repeated, or is over the limit of "
                    + Text.count(MOST_ROWS, "row")
                    + ". A table that goes by variables needs them declared in the scenario."
                    + CURE);
          }
        }
      }
      List<Exported> tables = new ArrayList<>();
      (sensors.isEmpty()
              ? Map.of(new Whose("", Map.of()), Map.<List<Integer>, State>of())
              : sensors)
          .forEach(
              (whose, states) ->
                  tables.add(
                      new Exported(
                          whose.sensor(),
                          whose.state(),
                          table(sheet, states),
                          List.of(),
                          List.of())));
      return tables;
    }
  }

  private static Map<String, Integer> valuesIn(
      Function<String, Setting> cell, List<String> variables) {
    Map<String, Integer> values = new LinkedHashMap<>();
    for (String name : variables) {
      Setting value = cell.apply(name.toLowerCase(Locale.ROOT));
      if (!value.text().isEmpty()) {
        values.put(name, value.count(Integer.MIN_VALUE, Integer.MAX_VALUE));
      }
    }
    return values;
  }

  private static WaitTable table(Sheet sheet, Map<List<Integer>, State> states) {
    int maxAge = states.keySet().stream().mapToInt(state -> state.get(0)).max().orElse(1);
    int levels = 1 + states.keySet().stream().mapToInt(state -> state.get(1)).max().orElse(0);
    if (states.size() != (long) maxAge * levels || states.size() > Limits.STATES) {
      throw sheet.error(
          "needs the columns "
              + String.join(", ", NEEDED)
              + ", and a row for every age and level, up to "
              + Text.count(Limits.STATES)
              + "."
              + CURE);
    }
    List<State> all =
        IntStream.range(0, states.size())
            .mapToObj(
                state -> requireNonNull(states.get(List.of(state / levels + 1, state % levels))))
            .toList();
    if (all.get(0).timer()) {
      return WaitTable.timer(all.get(0).pull(), levels);
    }
    return new WaitTable(
        new Table(all.stream().mapToDouble(State::pull).toArray(), levels),
        all.stream().allMatch(state -> state.retrySlots() == 0)
            ? null
            : new WaitTable.Retry(
                all.stream().map(State::retrySlots).toList(),
                all.stream().map(State::early).filter(Objects::nonNull).findFirst().orElse(null)));
  }

  private static Function<String, Setting> cellsOf(Path path, Row row, List<String> header) {
    return name ->
        new Setting(
            name,
            new Value.Scalar(
                path + ":" + row.line(),
                header.contains(name) ? row.cell(header.indexOf(name)).replace(',', '.') : ""));
  }
}
