package dev.pullwise.experiment.results.charted;

import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.export.LevelNames;
import dev.pullwise.experiment.export.StateRule;
import dev.pullwise.model.Table;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table with variables as a report draws it: a column for each row of its rule, and for each
 * level if the level matters.
 */
record StatePicture(ChartData.Columns columns, Table table) {
  private static final int MOST_COLUMNS = 400;

  static StatePicture of(StateRule rule, LevelNames levels) {
    List<StateRule.Row> rows = rule.rows();
    boolean byLevel =
        rows.stream()
            .flatMap(row -> Stream.ofNullable(row.table()))
            .flatMap(table -> table.rows().stream())
            .anyMatch(cells -> Set.copyOf(cells).size() > 1);
    int width = byLevel ? rule.levels() : 1;
    int all = rows.size() * width;
    int shown = Math.min(MOST_COLUMNS, all);
    List<String> names =
        IntStream.range(0, shown)
            .mapToObj(
                column ->
                    listed(rows.get(column / width).values(), byLevel, levels.of(column % width)))
            .toList();
    return new StatePicture(
        new ChartData.Columns(
            listed(rule.names(), byLevel, levels.kind() + " held")
                + (shown < all ? " (the first " + shown + " of " + all + ")" : ""),
            names),
        Table.of(
            rule.table().maxAge(),
            shown,
            (age, column) -> {
              Table own = rows.get(column / width).table();
              return own == null ? 0 : own.pullProbability(age, column % width);
            }));
  }

  private static String listed(List<String> ofVariables, boolean byLevel, String ofLevel) {
    String text =
        Stream.concat(ofVariables.stream(), Stream.of(ofLevel).filter(unused -> byLevel))
            .collect(joining(", "));
    return text.isEmpty() ? "any state" : text;
  }
}
