package dev.pullwise.scenario.named;

import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.model.Limits;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a transition matrix from a table, with or without titles, column names and row names. */
final class MatrixFile {
  private MatrixFile() {}

  static List<Setting> read(Path path) {
    List<Row> rows = new ArrayList<>();
    try (var sheet = Sheet.open(path)) {
      for (Row row = sheet.next(); row != null; row = sheet.next()) {
        // Titles, names and comments hold no number past their first cell.
        if (!row.isComment()
            && row.cells().stream().skip(row.width() > 1 ? 1 : 0).anyMatch(MatrixFile::isEntry)) {
          rows.add(row);
        }
        if (rows.size() > Limits.LEVELS + 1) {
          throw sheet.error(
              row, "the matrix is over the limit of " + Limits.LEVELS + " levels. Use fewer.");
        }
      }
      if (rows.isEmpty()) {
        throw sheet.error("holds no matrix. Write a row of probabilities for each level.");
      }
    }
    List<Integer> used =
        IntStream.range(0, rows.stream().mapToInt(Row::width).max().orElse(0))
            .filter(column -> rows.stream().anyMatch(row -> !row.cell(column).isEmpty()))
            .boxed()
            .toList();
    rows.replaceAll(row -> new Row(row.line(), used.stream().map(row::cell).toList()));
    if (rows.size() > 1 && isHeader(rows.get(0), rows.get(1), rows.size() - 1)) {
      rows.remove(0);
    }
    boolean named =
        rows.stream().allMatch(row -> row.width() == rows.size() + 1)
            && rows.stream().map(row -> row.cell(0)).distinct().count() == rows.size()
            && rows.stream()
                .allMatch(
                    row ->
                        !isEntry(row.cell(0))
                            || row.cell(0).matches("\\d+")
                            || sumsToAboutOne(withoutFirstCell(row)));
    return IntStream.range(0, rows.size())
        .mapToObj(
            index ->
                setting(path, index, named ? withoutFirstCell(rows.get(index)) : rows.get(index)))
        .toList();
  }

  /** pandas names the columns 0, 1, 2 and so on, which only the matrix's shape tells from a row. */
  private static boolean isHeader(Row first, Row second, int rowsBelow) {
    boolean cornerIsName = !isEntry(first.cell(0)) && first.width() == rowsBelow + 1;
    boolean shapeAsksForIt =
        second.width() == rowsBelow
            || (second.width() == rowsBelow + 1 && first.width() == rowsBelow);
    return (cornerIsName || shapeAsksForIt) && rises(first);
  }

  private static Setting setting(Path path, int index, Row row) {
    String place = path + ":" + row.line();
    List<Value> entries =
        row.cells().stream()
            .limit(row.width())
            .<Value>map(cell -> new Value.Scalar(place, cell.isEmpty() ? null : withPoint(cell)))
            .toList();
    return new Setting("source.transitions row " + (index + 1), new Value.Sequence(place, entries));
  }

  /** A probability has no thousands, so its comma is a decimal comma. */
  private static String withPoint(String cell) {
    return cell.replace(',', '.').replace('\u00a0', ' ');
  }

  private static double number(String cell) {
    return Setting.numberIn(withPoint(cell));
  }

  private static boolean isEntry(String cell) {
    return !Double.isNaN(number(cell));
  }

  private static Row withoutFirstCell(Row row) {
    return new Row(row.line(), row.cells().subList(1, row.cells().size()));
  }

  private static boolean sumsToAboutOne(Row row) {
    return Math.abs(
            row.cells().stream().limit(row.width()).mapToDouble(MatrixFile::number).sum() - 1)
        < 0.03;
  }

  private static boolean rises(Row row) {
    return IntStream.range(1, row.width())
        .noneMatch(at -> number(row.cell(at)) <= number(row.cell(at - 1)));
  }
}
