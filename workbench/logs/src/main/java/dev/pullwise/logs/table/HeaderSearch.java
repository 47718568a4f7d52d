package dev.pullwise.logs.table;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.sheet.Separator;
import dev.pullwise.logs.sheet.Sheet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells a table's header from the title, unit and data rows around it. */
final class HeaderSearch {
  private static final int MOST_ROWS_ABOVE = 300;

  /** That of most rows of data. */
  final int width;

  /** The columns that mostly hold numbers or times. */
  final List<Integer> valued;

  private final Sheet sheet;
  private final List<Row> plain;

  HeaderSearch(Sheet sheet) {
    this.sheet = sheet;
    plain =
        sheet.sample().stream()
            .skip(sheet.namesColumns() ? 1 : 0)
            .filter(row -> !isComment(row) && row.cells().stream().anyMatch(Cells::isValue))
            .toList();
    if (plain.isEmpty()) {
      throw sheet.error(
          "holds no numbers in its first rows (read as "
              + sheet.description()
              + "). Check that it is a table of readings, or name its --separator or --encoding.");
    }
    List<Row> tail = plain.subList(plain.size() / 3, plain.size());
    width =
        Collections.max(
                tail.stream()
                    .collect(groupingBy(Row::width, TreeMap::new, counting()))
                    .descendingMap()
                    .entrySet(),
                Map.Entry.comparingByValue())
            .getKey();
    valued =
        IntStream.range(0, tail.stream().mapToInt(Row::width).max().orElse(0))
            .filter(column -> Layout.mostly(tail, column, Cells::isValue))
            .boxed()
            .toList();
  }

  /** Null for a table without one. */
  @Nullable Row find(@Nullable String wanted, @Nullable Boolean hasHeader) {
    List<Row> rows = sheet.sample();
    Row header =
        sheet.namesColumns()
            ? rows.get(0)
            : Boolean.FALSE.equals(hasHeader)
                ? null
                : Optional.ofNullable(header(rows, wanted))
                    .orElseGet(() -> spacedHeader(rows, wanted));
    return header == null && (hasHeader == null ? namesByNumber(plain) : hasHeader)
        ? plain.get(0)
        : header;
  }

  boolean isComment(Row row) {
    return !sheet.namesColumns()
        && ((row.cell(0).startsWith("#") && !Cells.isMissing(row.cell(0)))
            || row.cell(0).startsWith("//"));
  }

  /** Whether it looks like a row of data. */
  boolean fits(Row row) {
    return !isComment(row)
        && valued.stream()
            .map(row::cell)
            .allMatch(cell -> Cells.isMissing(cell) || Cells.isValue(cell))
        && valued.stream().map(row::cell).anyMatch(Cells::isValue);
  }

  private @Nullable Row header(List<Row> rows, @Nullable String wanted) {
    long fitting = rows.stream().filter(this::fits).count();
    List<Row> candidates = new ArrayList<>();
    int passed = 0;
    for (Row row : rows.subList(0, Math.min(rows.size(), MOST_ROWS_ABOVE))) {
      if (fits(row)) {
        passed++;
      } else if (2L * passed <= fitting
          && passed <= 10
          && !row.cell(0).startsWith("sep=")
          && row.cells().stream().noneMatch(cell -> Stamp.parse(cell) != null)
          && (passed == 0 || row.cells().stream().noneMatch(Cells::isValue))) {
        candidates.add(uncommented(row));
      }
    }
    // A column that is empty throughout makes the header wider than every row.
    Optional<Row> naming =
        candidates.stream()
            .filter(
                row ->
                    wanted != null
                        && filled(row) > width
                        && !row.cell(0).contains(" ")
                        && row.cells().stream().anyMatch(wanted::equalsIgnoreCase))
            .findFirst();
    int nearest =
        naming.isPresent()
            ? misfit(naming.get())
            : candidates.stream().mapToInt(this::misfit).min().orElse(0);
    Comparator<Row> best =
        Comparator.<Row, Boolean>comparing(
                row -> wanted == null || ColumnNames.matches(row.cells(), wanted).isEmpty())
            .thenComparing(this::misfit)
            .thenComparing(
                row ->
                    wanted == null
                        || row.cells().stream()
                            .noneMatch(
                                cell -> ColumnNames.key(cell).equals(ColumnNames.key(wanted))));
    return candidates.stream()
        .filter(
            row ->
                2 * filled(row) >= width
                    && (misfit(row) == nearest || (filled(row) > 1 && 2 * filled(row) > width)))
        .min(best)
        .orElse(null);
  }

  /** A header that is parted by spaces, over rows that are parted by something else. */
  private @Nullable Row spacedHeader(List<Row> rows, @Nullable String wanted) {
    return rows.stream()
        .takeWhile(row -> wanted != null && !fits(row))
        .filter(row -> row.width() == 1)
        .map(row -> new Row(row.line(), List.of(uncommented(row).cell(0).split(" +", -1))))
        .filter(
            row ->
                row.width() == width
                    && !ColumnNames.matches(row.cells(), requireNonNull(wanted)).isEmpty())
        .findFirst()
        .orElse(null);
  }

  /**
   * Whether the first row is of ids: whole numbers, all different, that are nothing like the
   * readings under them.
   */
  private static boolean namesByNumber(List<Row> rows) {
    List<String> first = rows.get(0).cells().subList(0, rows.get(0).width());
    if (rows.size() < 5
        || first.size() < 2
        || !first.stream().allMatch(cell -> cell.matches("\\d{1,18}"))
        || first.stream().distinct().count() < first.size()) {
      return false;
    }
    List<Row> below = rows.subList(1, Math.min(200, rows.size()));
    boolean counted =
        IntStream.range(0, first.size())
            .allMatch(
                column ->
                    Long.parseLong(first.get(column)) == Long.parseLong(first.get(0)) + column);
    return IntStream.range(0, first.size())
            .filter(
                column -> {
                  DoubleSummaryStatistics under =
                      below.stream()
                          .map(row -> Numeral.parse(row.cell(column)))
                          .filter(Objects::nonNull)
                          .mapToDouble(numeral -> numeral.value())
                          .summaryStatistics();
                  double id = Double.parseDouble(first.get(column));
                  double reach =
                      Math.max(Math.abs(under.getMax()), under.getMax() - under.getMin());
                  return id > under.getMax() + 3 * reach
                      || (counted && Layout.mostly(below, column, cell -> !cell.matches("-?\\d+")));
                })
            .count()
        > 0.7 * first.size();
  }

  /** numpy and many loggers put their header in a comment. */
  private Row uncommented(Row row) {
    if (!isComment(row)) {
      return row;
    }
    List<String> cells = new ArrayList<>(row.cells());
    cells.set(0, cells.get(0).replaceFirst("^(#+|//) *", ""));
    return new Row(
        row.line(),
        cells.get(0).isEmpty() && sheet.separator() == Separator.SPACE
            ? cells.subList(1, cells.size())
            : cells);
  }

  private static int filled(Row row) {
    return (int) row.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  private int misfit(Row row) {
    return Math.abs(filled(row) - width);
  }
}
