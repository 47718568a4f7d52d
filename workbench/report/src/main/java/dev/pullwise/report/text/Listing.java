package dev.pullwise.report.text;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A small table of text, for a terminal or a page. Its first row is the head. */
public record Listing(List<List<String>> rows) {
  public static Listing of(List<String> head, Stream<List<String>> body) {
    return new Listing(Stream.concat(Stream.of(head), body).toList());
  }

  List<String> head() {
    return rows.get(0);
  }

  List<List<String>> body() {
    return rows.subList(1, rows.size());
  }

  /** A row for each item, and a column for each entry, in the map's order. */
  public static <T> Listing of(Map<String, Function<T, String>> columns, List<T> items) {
    return of(
        List.copyOf(columns.keySet()),
        items.stream()
            .map(item -> columns.values().stream().map(cell -> cell.apply(item)).toList()));
  }

  /** Aligned in columns, with a line for each row. */
  public String text() {
    int[] widths =
        IntStream.range(0, head().size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(column -> StringUtils.rightPad(row.get(column), widths[column]))
                    .collect(joining("  "))
                    .stripTrailing())
        .collect(joining("\n", "", "\n"));
  }
}
