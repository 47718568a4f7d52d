package dev.pullwise.report.text;

import dev.pullwise.experiment.export.LevelNames;
import dev.pullwise.files.Text;
import dev.pullwise.model.Table;
import dev.pullwise.model.Thresholds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A table for a terminal, with like rows and like columns merged as in the paper's Table I. */
final class TableDrawing {
  private final Table table;
  private final LevelNames names;
  private final List<Double> values;

  TableDrawing(Table table, LevelNames names) {
    this.table = table;
    this.names = names;
    values = names.numbers();
  }

  String text() {
    List<List<Double>> rows = table.rows();
    List<Span> ages = spans(rows.size(), rows::get);
    List<Span> levels =
        spans(table.levels(), level -> rows.stream().map(row -> row.get(level)).toList());
    String drawing =
        levels.size() > 12
            ? "The table is too wide to draw. --export writes it whole.\n"
            : grid(ages, levels).text();
    return drawing + "\n" + agePerLevel() + "\n" + valuePerAge();
  }

  /** Neighbouring indices, both ends included. */
  record Span(int first, int last) {
    String text(IntFunction<String> name) {
      return name.apply(first) + (first == last ? "" : " to " + name.apply(last));
    }
  }

  static List<Span> spans(int count, IntFunction<Object> content) {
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
                Stream.of("age \\ " + names.kind()),
                levels.stream().map(span -> span.text(names::of)))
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
                        List.of(StringUtils.capitalize(names.kind()) + " held", "Pull from age"),
                        spans(thresholds.size(), thresholds::get).stream()
                            .map(
                                span -> {
                                  Thresholds.FromAge from = thresholds.get(span.first());
                                  return List.of(
                                      span.text(names::of), from.age() + coin(from.probability()));
                                }))
                    .text())
        .orElse("This table has no form of an age per level.\n");
  }

  private String valuePerAge() {
    return Thresholds.valuePerAge(table, values)
        .map(
            thresholds ->
                Listing.of(
                        List.of("Age", "Pull up to " + names.kind()),
                        spans(thresholds.size(), thresholds::get).stream()
                            .map(
                                span -> {
                                  Thresholds.UpToValue upTo = thresholds.get(span.first());
                                  return List.of(
                                      span.text(TableDrawing::age),
                                      upTo.probability() == 0
                                          ? "none"
                                          : names.of(values.indexOf(upTo.value()))
                                              + coin(upTo.probability()));
                                }))
                    .text())
        .orElse("This table has no form of a " + names.kind() + " per age.\n");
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
