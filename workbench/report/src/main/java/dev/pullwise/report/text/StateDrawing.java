package dev.pullwise.report.text;

import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.export.LevelNames;
import dev.pullwise.experiment.export.StateRule;
import dev.pullwise.files.Text;
import dev.pullwise.model.Table;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rule of a sensor with variables, for a terminal: the ages at which it pulls, for each state
 * and level.
 */
record StateDrawing(StateRule rule, LevelNames names) {
  private static final int MOST_ROWS = 60;
  private static final int MOST_COLUMNS = 12;

  String text() {
    List<StateRule.Row> rows = rule.rows();
    List<List<String>> byLevel =
        IntStream.range(0, rule.levels())
            .mapToObj(
                level ->
                    rows.stream()
                        .map(row -> row.table() == null ? "not allowed" : ages(row.table(), level))
                        .toList())
            .toList();
    List<TableDrawing.Span> levels = TableDrawing.spans(byLevel.size(), byLevel::get);
    if (levels.size() > MOST_COLUMNS) {
      return "The rule differs over too many levels to draw. --export writes it whole.\n";
    }
    Stream<String> heads =
        levels.size() == 1
            ? Stream.of("Pull at ages")
            : levels.stream().map(span -> span.text(names::of));
    return (levels.size() == 1
            ? ""
            : "The ages at which it pulls, with a column for each " + names.kind() + " held:\n\n")
        + Listing.of(
                Stream.concat(rule.names().stream(), heads).toList(),
                IntStream.range(0, Math.min(MOST_ROWS, rows.size()))
                    .mapToObj(
                        row ->
                            Stream.concat(
                                    rows.get(row).values().stream(),
                                    levels.stream().map(span -> byLevel.get(span.first()).get(row)))
                                .toList()))
            .text()
        + (rows.size() > MOST_ROWS
            ? "and " + Text.count(rows.size() - MOST_ROWS, "more row") + ", which --export writes\n"
            : "")
        + "\n5+ means at age 5 and above."
        + (byLevel.toString().contains("%")
            ? " A percentage is the chance of a pull at that age."
            : "")
        + "\n";
  }

  /** As in "2 to 3, 5 (40%), 6+". */
  private static String ages(Table table, int level) {
    String text =
        TableDrawing.spans(table.maxAge(), row -> table.pullProbability(row + 1, level)).stream()
            .filter(span -> table.pullProbability(span.first() + 1, level) > 0)
            .map(
                span -> {
                  double chance = table.pullProbability(span.first() + 1, level);
                  return (span.last() + 1 == table.maxAge()
                          ? (span.first() + 1) + "+"
                          : span.text(row -> "" + (row + 1)))
                      + (chance == 1 ? "" : " (" + Text.rounded(100 * chance, 3) + "%)");
                })
            .collect(joining(", "));
    return text.isEmpty() ? "never" : text;
  }
}
