package dev.pullwise.logs.table;

import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.sheet.Separator;
import dev.pullwise.logs.sheet.Sheet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's columns: their names, lined up with the data, and the rows that are no data. */
public final class Layout {

  private static final Pattern IN_LIST = Pattern.compile("\\[\\d+]");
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
  private final HeaderSearch search;
  private boolean rowNames;

  /** The wanted column, if known, helps to tell the header from the rows around it. */
  public Layout(Sheet sheet, @Nullable String wanted, @Nullable Boolean hasHeader) {
    this.sheet = sheet;
    List<Row> rows = sheet.sample();
    search = new HeaderSearch(sheet);
    Row header = search.find(wanted, hasHeader);
    headerLine = header == null ? -1 : header.line();
    data = rows.stream().filter(row -> row.line() > headerLine && search.fits(row)).toList();
    rows.stream()
        .takeWhile(row -> row.line() <= headerLine || !search.fits(row))
        .filter(row -> !search.fits(row))
        .forEach(row -> aboveData.add(row.cells()));
    aboveData.forEach(cells -> firstCells.add(cells.get(0)));
    int columns = data.stream().mapToInt(Row::width).max().orElse(search.width);
    names =
        header == null
            ? IntStream.rangeClosed(
                    1, sheet.separator() == Separator.COMMA ? search.width : columns)
                .mapToObj(String::valueOf)
                .toList()
            : sheet.namesColumns()
                ? header.cells()
                : aligned(new Row(header.line(), StackedHeader.names(header, stackAround(header))));
    if (header != null && sheet.separator() == Separator.COMMA) {
      checkDecimalCommas();
    }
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
        || search.isComment(row)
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
    List<Integer> found = preferringPlain(ColumnNames.matches(names, name));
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
                      + (sheet.separator() != null
                              && names.stream().anyMatch(other -> other.matches(".*[;|\t].*"))
                          ? " If the cells were parted at the wrong mark, name the --separator."
                          : "")
                  : " matches "
                      + listed(found)
                      + ". Type more of the name, or the column's number."));
    }
    return found.get(0);
  }

  /** Leaves out the values inside JSON's lists, unless there are no others. */
  public List<Integer> preferringPlain(List<Integer> columns) {
    List<Integer> plain = columns.stream().filter(column -> !isInList(column)).toList();
    return plain.isEmpty() ? columns : plain;
  }

  public boolean isInList(int column) {
    return sheet.description().contains("JSON") && IN_LIST.matcher(names.get(column)).find();
  }

  public List<Integer> all() {
    return IntStream.range(0, names.size()).boxed().toList();
  }

  public String listed(List<Integer> columns) {
    return Text.some(
        columns.stream()
            .filter(column -> !names.get(column).isEmpty())
            .map(
                column ->
                    Text.quote(names.get(column))
                        + (Collections.frequency(names, names.get(column)) > 1
                            ? " (column " + (column + 1) + ")"
                            : ""))
            .toList());
  }

  /** The rows above the data that could be part of its header. A title fills one cell. */
  private List<Row> stackAround(Row header) {
    return Stream.concat(
            Stream.of(header),
            sheet.sample().stream()
                .takeWhile(row -> !search.fits(row))
                .filter(
                    row ->
                        row.line() != header.line()
                            && !search.isComment(row)
                            && row.width() > 1
                            && 2 * row.width() > header.width()))
        .sorted(Comparator.comparingLong(Row::line))
        .toList();
  }

  /**
   * An unquoted decimal comma makes two cells of a number. Where the last columns are empty, only
   * the count of commas shows it. One comma too many may just end the row, so that takes more
   * evidence.
   */
  private void checkDecimalCommas() {
    int surplus = data.stream().mapToInt(row -> row.cells().size() - names.size()).min().orElse(0);
    List<Integer> fractions =
        IntStream.range(1, names.size())
            .filter(
                column ->
                    surplus > 0
                        && data.stream()
                            .allMatch(
                                row ->
                                    row.cell(column - 1).matches("-?\\d+")
                                        && row.cell(column).matches("\\d+")))
            .boxed()
            .toList();
    IntPredicate unlikeAClock =
        column ->
            data.stream().anyMatch(row -> row.cell(column).matches("0\\d+"))
                && data.stream().anyMatch(row -> row.cell(column).matches("[6-9]\\d+"));
    if ((surplus > 1 && fractions.size() >= surplus)
        || fractions.stream().anyMatch(unlikeAClock::test)) {
      throw sheet.error(
          data.get(0),
          "this row has "
              + data.get(0).cells().size()
              + " cells where the header has "
              + names.size()
              + ". Its numbers seem to have decimal commas, which can't be told from the commas"
              + " between cells. Export the log with decimal points, or with its numbers in"
              + " quotes.");
    }
  }

  private List<String> aligned(Row header) {
    int surplus =
        data.isEmpty() ? 0 : Math.max(search.width, data.get(0).width()) - header.cells().size();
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
    return unique && !alreadyNamed && (counted || !search.valued.contains(0));
  }
}
