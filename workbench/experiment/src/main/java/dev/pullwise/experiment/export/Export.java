package dev.pullwise.experiment.export;

import static java.util.stream.Collectors.joining;

import com.samskivert.mustache.Mustache;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Resources;
import dev.pullwise.files.Text;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Table;
import dev.pullwise.model.Thresholds;
import dev.pullwise.node.Protocol;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.named.TableFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A solved table, for use outside Pullwise. */
public final class Export {
  /** What {@code solve --json} prints, and the JSON export holds. */
  private record Solved(
      int format,
      String version,
      String policy,
      int maxAge,
      List<Double> values,
      List<Double> edges,
      List<List<Double>> table,
      @Nullable List<Thresholds.FromAge> agePerLevel,
      @Nullable List<Thresholds.UpToValue> valuePerAge,
      @Nullable Prediction predicted,
      @Nullable Prediction planned,
      double queryPrice,
      List<Double> history,
      double seconds,
      List<String> warnings) {}

  private final Plan plan;
  private final Table table;
  private final double seconds;

  /** Takes the time that solving took. */
  public Export(Plan plan, Table table, double seconds) {
    this.plan = plan;
    this.table = table;
    this.seconds = seconds;
  }

  /** Picks the form by the file's ending. */
  public static Function<Export, String> formOf(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "json" -> Export::json;
      case "csv" ->
          export ->
              TableFile.csv(
                  export.table,
                  export.plan.scenario().source().values(),
                  export.plan.scenario().edges());
      case "h" -> Export::header;
      default ->
          throw new InputException(
              "--export",
              Text.quote(file.toString())
                  + " has no ending that names a form. End it in .json, .csv or .h.");
    };
  }

  public String json() {
    Scenario scenario = plan.scenario();
    List<Double> values = scenario.source().values();
    // The table alone is exported, so its prediction holds under a hard budget too.
    Prediction predicted = scenario.unmodelled().isEmpty() ? plan.planned() : null;
    return Json.pretty(
        new Solved(
            Json.FORMAT,
            Protocol.release(),
            plan.kind().toString(),
            table.maxAge(),
            values,
            scenario.edges(),
            table.rows(),
            Thresholds.agePerLevel(table).orElse(null),
            Thresholds.valuePerAge(table, values).orElse(null),
            predicted,
            plan.planned(),
            plan.queryPrice(),
            plan.history(),
            seconds,
            plan.warnings()));
  }

  /** Holds numbers alone, so no text of the user's can end up as code. */
  private String header() {
    List<List<Double>> rows = table.trimmed().rows();
    // Nearly every state is 0 or 1, so the table holds a byte for each, and the few chances stand
    // apart.
    List<Double> chances =
        Stream.concat(Stream.of(0.0, 1.0), Arrays.stream(table.cells()).boxed())
            .distinct()
            .toList();
    Map<Double, Integer> indices =
        IntStream.range(0, chances.size())
            .boxed()
            .collect(Collectors.toMap(chances::get, index -> index));
    List<Double> edges = plan.scenario().edges();
    Map<String, Object> fields =
        Map.of(
            "version",
            Protocol.release(),
            "policy",
            plan.kind(),
            "levels",
            table.levels(),
            "maxAge",
            table.maxAge(),
            "ages",
            rows.size(),
            "cell",
            chances.size() <= 256 ? "unsigned char" : "unsigned long",
            "chances",
            joined(chances),
            "edges",
            joined(edges),
            "rows",
            rows.stream().map(row -> joined(row.stream().map(indices::get).toList())).toList());
    return Mustache.compiler()
        .escapeHTML(false)
        .emptyStringIsFalse(true)
        .compile(Resources.text(Export.class, "table.h.mustache"))
        .execute(fields);
  }

  private static String joined(List<?> numbers) {
    return numbers.stream().map(String::valueOf).collect(joining(", "));
  }
}
