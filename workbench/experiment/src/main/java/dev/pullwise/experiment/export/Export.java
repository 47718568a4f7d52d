package dev.pullwise.experiment.export;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.files.Csv;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.model.Thresholds;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.named.TableFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solved tables, for use outside Pullwise.
 *
 * @param bound under a cap, and else empty
 * @param seconds that solving took
 */
public record Export(Plan plan, Map<NamedMeasure, Double> bound, double seconds) {
  /**
   * What {@code solve --json} prints, and the JSON export holds. A lone sensor's table stands at
   * the top.
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Solved(
      @JsonUnwrapped Heading heading,
      @JsonUnwrapped @Nullable Object lone,
      @JsonUnwrapped Figures figures,
      @JsonUnwrapped Solving solving,
      @Nullable List<OfGroup> sensors) {}

  private record Heading(int format, String version, String policy, String aim) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Solving(
      @Nullable Map<String, Double> bound,
      double queryPrice,
      @Nullable Double timerRate,
      List<Double> history,
      double seconds,
      List<String> warnings) {}

  private record OfSensor(
      int maxAge,
      List<Double> values,
      List<Double> edges,
      List<List<Double>> table,
      @Nullable List<Thresholds.FromAge> agePerLevel,
      @Nullable List<Thresholds.UpToValue> valuePerAge,
      @JsonInclude(JsonInclude.Include.NON_NULL) TableFile.@Nullable RetryJson retry,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> retryInWords) {}

  /** With variables, the table is at {@code [state][age - 1][level]}. */
  private record OfStates(
      int maxAge,
      List<Double> values,
      List<Double> edges,
      List<Map<String, Integer>> states,
      List<List<List<Double>>> table) {}

  private record Settings(Map<String, Number> settings) {}

  private record Figures(
      @Nullable Map<String, Double> predicted, @Nullable Map<String, Double> planned) {}

  private record OfGroup(
      String name,
      int count,
      double weight,
      double queryCost,
      double budgetShare,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double timerRate,
      @JsonUnwrapped Figures figures,
      @JsonUnwrapped Object rule) {}

  /** The kinds of file. A {@link Header} is made of a plan for firmware, and the others of this. */
  public enum Form {
    JSON,
    CSV,
    HEADER;

    /** Picks the form by the file's ending. */
    public static Form of(Path file) {
      String name = file.toString().toLowerCase(Locale.ROOT);
      return switch (name.substring(name.lastIndexOf('.') + 1)) {
        case "json" -> JSON;
        case "csv" -> CSV;
        case "h" -> HEADER;
        default ->
            throw new InputException(
                "--export",
                Text.quote(file.toString())
                    + " has no ending that names a form. End it in .json, .csv or .h.");
      };
    }
  }

  public String json() {
    Scenario scenario = plan.scenario();
    return Json.pretty(
        new Solved(
            new Heading(Json.FORMAT, Protocol.release(), plan.kind().toString(), plan.aim().key()),
            scenario.isFleet() ? null : ofSensor(0),
            figures(plan.planned()),
            new Solving(
                RunResult.keyed(bound),
                plan.forecast().queryPrice(),
                plan.decision() instanceof Decision.Timer timer ? timer.rate() : null,
                plan.forecast().history(),
                seconds,
                plan.warnings()),
            scenario.listsSensors()
                ? IntStream.range(0, plan.models().size()).mapToObj(this::ofGroup).toList()
                : null));
  }

  /** The retry rule of one group's table, a line each; empty if it has none. */
  public List<String> retryInWords(int group) {
    WaitTable table = plan.decision().tables().get(group);
    return table.retry() == null
        ? List.of()
        : RetryWords.of(table, plan.models().get(group).link(), LevelNames.of(plan, group));
  }

  /**
   * Whether the planned figures are exact for the tables alone. That holds under a hard budget too,
   * since they ignore it.
   */
  public boolean isExact() {
    return plan.forecast().exact() && !plan.rules().isCapped();
  }

  public String csv() {
    if (plan.decision() instanceof Decision.Pusher pusher) {
      return new PushExport(plan, pusher).csv();
    }
    if (plan.decision() instanceof Decision.Tuned tuned) {
      return settingsCsv(tuned.settings());
    }
    return TableFile.csv(
        IntStream.range(0, plan.models().size())
            .mapToObj(this::byState)
            .flatMap(List::stream)
            .toList());
  }

  /** One group's table in each state of its variables. */
  private List<TableFile.Exported> byState(int group) {
    SensorEntry entry = plan.scenario().entries().get(group);
    StateSpace space = entry.sensor().states();
    WaitTable whole = plan.decision().tables().get(group);
    boolean splits = space.hasVariables() && !whole.isTimer();
    return IntStream.range(0, splits ? space.size() : 1)
        .mapToObj(
            state ->
                new TableFile.Exported(
                    plan.scenario().isFleet() ? entry.sensor().name() : "",
                    splits ? space.named(state) : Map.of(),
                    splits ? new WaitTable(StateRule.of(plan, group).inState(state), null) : whole,
                    entry.sensor().source().values(),
                    entry.edges()))
        .toList();
  }

  private String settingsCsv(List<Map<String, Number>> settings) {
    boolean named = plan.scenario().isFleet();
    var csv =
        new StringBuilder(named ? "sensor," : "")
            .append(String.join(",", settings.get(0).keySet()))
            .append('\n');
    for (int group = 0; group < settings.size(); group++) {
      csv.append(named ? Csv.cells(List.of(plan.models().get(group).sensor().name())) + "," : "")
          .append(
              settings.get(group).values().stream()
                  .map(String::valueOf)
                  .collect(joining(",", "", "\n")));
    }
    return csv.toString();
  }

  private OfGroup ofGroup(int group) {
    Sensor sensor = plan.models().get(group).sensor();
    List<WaitTable> tables = plan.decision().tables();
    return new OfGroup(
        sensor.name(),
        sensor.count(),
        sensor.weight(),
        sensor.queryCost(),
        plan.plannedCost(group) / plan.rules().perSlot(),
        !tables.isEmpty() && tables.get(group).isTimer() ? tables.get(group).timerRate() : null,
        figures(plan.forecast().planned().get(group)),
        ofSensor(group));
  }

  private Object ofSensor(int group) {
    if (plan.decision() instanceof Decision.Pusher pusher) {
      return new PushExport(plan, pusher).ofSensor(group);
    }
    if (plan.decision() instanceof Decision.Tuned tuned) {
      return new Settings(tuned.settings().get(group));
    }
    WaitTable table = plan.decision().tables().get(group);
    List<Double> values = plan.models().get(group).sensor().source().values();
    if (plan.scenario().hasVariables() && !table.isTimer()) {
      List<TableFile.Exported> tables = byState(group);
      return new OfStates(
          table.first().maxAge(),
          values,
          tables.get(0).edges(),
          tables.stream().map(TableFile.Exported::state).toList(),
          tables.stream().map(each -> each.table().first().rows()).toList());
    }
    return new OfSensor(
        table.isTimer() ? plan.models().get(group).sensor().goe().maxAge() : table.first().maxAge(),
        values,
        plan.scenario().entries().get(group).edges(),
        table.first().rows(),
        Thresholds.agePerLevel(table.first()).orElse(null),
        Thresholds.valuePerAge(table.first(), values).orElse(null),
        TableFile.RetryJson.of(table),
        retryInWords(group));
  }

  private Figures figures(Map<NamedMeasure, Double> planned) {
    return new Figures(isExact() ? RunResult.keyed(planned) : null, RunResult.keyed(planned));
  }
}
