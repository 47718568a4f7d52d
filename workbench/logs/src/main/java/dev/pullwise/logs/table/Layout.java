package dev.pullwise.logs.table;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.pullwise.files.Text;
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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a table's header among its title and unit rows, and lines the names up with the data. */
public final class Layout {
  private static final int MOST_ROWS_ABOVE = 300;

  private static final Pattern INDEX_NAME = Pattern.compile("id|n|no|nr|index|sample|row|");

  /** Empty for a column without a name. Without a header, the names are 1, 2 and so on. */
  public final List<String> names;

  /** The first rows that hold data. */
  public final List<Row> data;

  /** -1 without a header, and 0 for the names in JSON. */
  public final long headerLine;

  private final Sheet sheet;
  private final Set<List<String>> aboveData = new HashSet<>();
  private final Set<String> firstCells = new HashSet<>();
  private final List<Integer> valued;
  private final int width;
  private boolean rowNames;

  /** The wanted column, if known, helps to tell the header from the rows around it. */
  public Layout(Sheet sheet, @Nullable String wanted, @Nullable Boolean hasHeader) {
    this.sheet = sheet;
    List<Row> rows = sheet.sample();
    List<Row> plain =
        rows.stream()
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
            .filter(column -> mostly(tail, column, Cells::isValue))
            .boxed()
            .toList();
    Row header =
        sheet.namesColumns()
            ? rows.get(0)
            : Boolean.FALSE.equals(hasHeader) ? null : header(rows, wanted);
    if (header == null && (hasHeader == null ? namesByNumber(plain) : hasHeader)) {
      header = plain.get(0);
    }
    headerLine = header == null ? -1 : header.line();
    data = rows.stream().filter(row -> row.line() > headerLine && fits(row)).toList();
    rows.stream()
        .takeWhile(row -> row.line() <= headerLine || !fits(row))
        .filter(row -> !fits(row))
        .forEach(row -> aboveData.add(row.cells()));
    aboveData.forEach(cells -> firstCells.add(cells.get(0)));
    int columns = data.stream().mapToInt(Row::width).max().orElse(width);
    names =
        header == null
            ? IntStream.rangeClosed(1, sheet.separator() == Separator.COMMA ? width : columns)
                .mapToObj(String::valueOf)
                .toList()
            : sheet.namesColumns() ? header.cells() : aligned(header);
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
                      || (counted && mostly(below, column, cell -> !cell.matches("-?\\d+")));
                })
            .count()
        > 0.7 * first.size();
  }

  /** Whether most of the column's cells that aren't missing pass the test. */
  public static boolean mostly(List<Row> rows, int column, Predicate<String> test) {
    List<String> cells =
        rows.stream()
            .map(row -> row.cell(column))
            .filter(cell -> !Cells.isMissing(cell))
            .limit(200)
            .toList();
    return cells.stream().filter(test).count() > 0.6 * cells.size();
  }

  /** A comment, or a title or header that comes again where logs were joined. */
  public boolean isNoData(Row row) {
    return row.line() <= headerLine
        || isComment(row)
        || (firstCells.contains(row.cell(0))
            && aboveData.contains(row.cells())
            && !Cells.isValue(row.cell(0))
            && row.cells().stream().noneMatch(cell -> Stamp.parse(cell) != null));
  }

  public boolean hasRowNames() {
    return rowNames;
  }

  /** Matches whatever the case or spacing, or by a unique start. */
  public int column(String name, String option) {
    List<Integer> found = ColumnNames.matches(names, name);
    if (found.isEmpty()
        && name.matches("[1-9]\\d{0,3}")
        && Integer.parseInt(name) <= names.size()) {
      return Integer.parseInt(name) - 1;
    }
    if (found.size() != 1) {
      throw sheet.error(
          option
              + " "
              + Text.quote(name)
              + (found.isEmpty()
                  ? " matches no column. The columns are "
                      + listed(all())
                      + "."
                      + (headerLine < 0 ? " If the first row names them, add --header." : "")
                  : " matches "
                      + listed(found)
                      + ". Type more of the name, or the column's number."));
    }
    return found.get(0);
  }

  public List<Integer> all() {
    return IntStream.range(0, names.size()).boxed().toList();
  }

  public String listed(List<Integer> columns) {
    return Text.some(
        columns.stream()
            .filter(column -> !names.get(column).isEmpty())
            .map(column -> Text.quote(names.get(column)))
            .toList());
  }

  private boolean isComment(Row row) {
    return !sheet.namesColumns()
        && ((row.cell(0).startsWith("#") && !Cells.isMissing(row.cell(0)))
            || row.cell(0).startsWith("//"));
  }

  private boolean fits(Row row) {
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
          && row.cells().stream().filter(cell -> Stamp.parse(cell) != null).findAny().isEmpty()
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

  private List<String> aligned(Row header) {
    int surplus = data.isEmpty() ? 0 : Math.max(width, data.get(0).width()) - header.cells().size();
    if (surplus == 1 && startsWithRowNames(header.cell(0))) {
      rowNames = true;
      return Stream.concat(Stream.of(""), header.cells().stream()).toList();
    }
    return header.cells();
  }

  /** R writes a name for each row, and no header for that column. */
  private boolean startsWithRowNames(String firstName) {
    boolean firstIsTime =
        mostly(data, 0, cell -> Stamp.parse(cell) != null || cell.matches("\\d{9,}.*"));
    if (firstIsTime) {
      return !ColumnNames.isTimeName(firstName)
          || mostly(data, 1, cell -> Stamp.parse(cell) != null);
    }
    boolean unique = data.stream().map(row -> row.cell(0)).distinct().count() == data.size();
    boolean counted = data.stream().allMatch(row -> row.cell(0).matches("\\d{1,9}"));
    // Else 7,21,5 under id,temp could as well be a number with a decimal comma.
    boolean alreadyNamed =
        INDEX_NAME.matcher(ColumnNames.key(firstName)).matches()
            && data.stream().map(row -> row.cell(1)).distinct().count() < data.size();
    return unique && !alreadyNamed && (counted || !valued.contains(0));
  }
}
