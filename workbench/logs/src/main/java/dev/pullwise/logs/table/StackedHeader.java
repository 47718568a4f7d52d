package dev.pullwise.logs.table;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.pullwise.logs.cell.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A header of several rows, such as a device's name above each of its quantities, and their units
 * below.
 */
final class StackedHeader {
  private StackedHeader() {}

  /**
   * Where the header repeats a name, or has only units, the rows around it tell those columns
   * apart.
   *
   * @param stack the rows above the data, the header among them
   */
  static List<String> names(Row header, List<Row> stack) {
    List<String> names = new ArrayList<>(header.cells());
    Map<String, List<Integer>> byName =
        IntStream.range(0, names.size())
            .filter(column -> !names.get(column).isEmpty())
            .boxed()
            .collect(groupingBy(column -> isUnit(names.get(column)) ? "[]" : names.get(column)));
    for (List<Integer> alike : byName.values()) {
      if (alike.size() > 1) {
        List<Row> telling = telling(header, stack, alike);
        alike.forEach(column -> names.set(column, joined(telling, column)));
      }
    }
    return names;
  }

  /**
   * The header, each row that parts more of these columns than the rows before it, and any row of
   * units.
   */
  private static List<Row> telling(Row header, List<Row> stack, List<Integer> alike) {
    List<Row> rows = new ArrayList<>();
    for (Row row : stack) {
      long parted = distinct(rows, alike);
      rows.add(row);
      boolean units =
          alike.stream().map(row::cell).allMatch(cell -> cell.isEmpty() || isUnit(cell));
      if (row.line() != header.line() && !units && distinct(rows, alike) == parted) {
        rows.remove(rows.size() - 1);
      }
    }
    return rows;
  }

  private static boolean isUnit(String cell) {
    return cell.matches("\\[.*]|\\(.*\\)");
  }

  private static long distinct(List<Row> rows, List<Integer> columns) {
    return columns.stream().map(column -> joined(rows, column)).distinct().count();
  }

  private static String joined(List<Row> rows, int column) {
    return rows.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !cell.isEmpty())
        .collect(joining(" "));
  }
}
