package dev.pullwise.report.text;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Text;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Table;
import dev.pullwise.model.Thresholds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** A table for a terminal, with like rows and like columns merged as in the paper's Table I. */
public final class TableDrawing {
  private final Plan plan;
  private final Table table;
  private final List<Double> values;

  public TableDrawing(Plan plan, Table table) {
    this.plan = plan;
    this.table = table;
    values = plan.scenario().source().values();
  }

  public String text() {
    List<List<Double>> rows = table.rows();
    List<Span> ages = spans(rows.size(), rows::get);
    List<Span> levels =
        spans(table.levels(), level -> rows.stream().map(row -> row.get(level)).toList());
    String drawing =
        levels.size() > 12
            ? "The table is too wide to draw. --export writes it whole.\n"
            : grid(ages, levels).text();
    return plan.kind()
        + " pulls like this, with max_age "
        + plan.problem().goe().maxAge()
        + ":\n\n"
        + drawing
        + "\n"
        + agePerLevel()
        + "\n"
        + valuePerAge()
        + "\n"
        + figures();
  }

  /** Neighbouring indices, both ends included. */
  private record Span(int first, int last) {
    String text(IntFunction<String> name) {
      return name.apply(first) + (first == last ? "" : " to " + name.apply(last));
    }
  }

  private static List<Span> spans(int count, IntFunction<Object> content) {
    List<Span> spans = new ArrayList<>();
    for (int first = 0, next = 1; next <= count; next++) {
      if (next == count || !content.apply(next).equals(content.apply(first))) {
        spans.add(new Span(first, next - 1));
        first = next;
      }
    }
    return spans;
  }

  private Listing grid(List<Span> ages, List<Span> levels) {
    return Listing.of(
        Stream.concat(
                Stream.of("age \\ value"), levels.stream().map(span -> span.text(this::value)))
            .toList(),
        ages.stream()
            .map(
                age ->
                    Stream.concat(
                            Stream.of(age.text(TableDrawing::age)),
                            levels.stream()
                                .map(
                                    level ->
                                        action(
                                            table.pullProbability(age.first() + 1, level.first()))))
                        .toList()));
  }

  private String agePerLevel() {
    return Thresholds.agePerLevel(table)
        .map(
            thresholds ->
                Listing.of(
                        List.of("Value held", "Pull from age"),
                        spans(thresholds.size(), thresholds::get).stream()
                            .map(
                                span -> {
                                  Thresholds.FromAge from = thresholds.get(span.first());
                                  return List.of(
                                      span.text(this::value),
                                      from.age() + coin(from.probability()));
                                }))
                    .text())
        .orElse("This table has no form of an age per level.\n");
  }

  private String valuePerAge() {
    return Thresholds.valuePerAge(table, values)
        .map(
            thresholds ->
                Listing.of(
                        List.of("Age", "Pull up to value"),
                        spans(thresholds.size(), thresholds::get).stream()
                            .map(
                                span -> {
                                  Thresholds.UpToValue upTo = thresholds.get(span.first());
                                  return List.of(
                                      span.text(TableDrawing::age),
                                      upTo.probability() == 0
                                          ? "none"
                                          : Text.rounded(upTo.value(), 2)
                                              + coin(upTo.probability()));
                                }))
                    .text())
        .orElse("This table has no form of a value per age.\n");
  }

  private String figures() {
    Prediction planned = plan.planned();
    if (planned == null) {
      return "It can stop hearing from the sensor for good, so it has no long-run figures.\n";
    }
    String figures =
        new Listing(
                List.of(
                    List.of(
                        plan.scenario().unmodelled().isEmpty() ? "Predicted" : "Planned",
                        "per slot"),
                    List.of("GoE", Text.figure(planned.goe())),
                    List.of("NGoE", Text.figure(planned.ngoe())),
                    List.of("Age", Text.figure(planned.age())),
                    List.of(
                        "Query rate",
                        Text.figure(planned.queryRate())
                            + " of "
                            + Text.figure(plan.scenario().budget().queryRate())
                            + " allowed")))
            .text();
    return figures
        + (plan.scenario().hard()
            ? "\n"
                + "The budget is hard, so a run also counts its queries and slows down or stops;"
                + " the table alone does not.\n"
            : "");
  }

  private String value(int level) {
    return Text.rounded(values.get(level), values.size() > 20 ? 3 : 2);
  }

  private static String age(int row) {
    return "" + (row + 1);
  }

  private static String action(double probability) {
    return probability == 1
        ? "pull"
        : probability == 0 ? "silent" : "pull " + Text.rounded(100 * probability, 3) + "%";
  }

  private static String coin(double probability) {
    return probability == 1 ? "" : " (there with probability " + Text.rounded(probability, 4) + ")";
  }
}
