package dev.pullwise.logs.table;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.sheet.Separator;
import dev.pullwise.logs.sheet.Sheet;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
  private static final Pattern TIME_NAME =
      Pattern.compile(
          ".*(time|date|epoch|elapsed|zeit|datum|fecha|heure).*|ts|t|ts?(s|ms|sec)|unix.*|utc|created(at)?|last(changed|updated)|millis|seconds|secs?");
  private static final Pattern INDEX_NAME = Pattern.compile("id|n|no|nr|index|sample|row|");

  /** Empty for a column without a name. Without a header, the names are 1, 2 and so on. */
  public final List<String> names;

  /** The first rows that hold data. */
  public final List<Row> data;

  /** -1 without a header, and 0 for the names in JSON. */
  public final long headerLine;

  private final Sheet sheet;
  private final Set<List<String>> aboveData = new HashSet<>();
  private final List<Integer> valued;
  private final int width;
  private boolean rowNames;

  /** The wanted column, if known, helps to tell the header from the rows around it. */
  public Layout(Sheet sheet, @Nullable String wanted) {
    this.sheet = sheet;
    List<Row> rows = sheet.sample();
    List<Row> plain =
        rows.stream()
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
    Row header = header(rows, wanted);
    headerLine = header == null ? -1 : header.line();
    data = rows.stream().filter(row -> row.line() > headerLine && fits(row)).toList();
    rows.stream()
        .takeWhile(row -> row.line() <= headerLine || !fits(row))
        .filter(row -> !fits(row))
        .forEach(row -> aboveData.add(row.cells()));
    int columns = data.stream().mapToInt(Row::width).max().orElse(width);
    names =
        header == null
            ? IntStream.rangeClosed(1, sheet.separator() == Separator.COMMA ? width : columns)
                .mapToObj(String::valueOf)
                .toList()
            : aligned(header);
  }

  /** Lower case, with letters and digits alone. */
  public static String key(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKD)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]", "");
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
        || (aboveData.contains(row.cells())
            && !Cells.isValue(row.cell(0))
            && row.cells().stream().noneMatch(cell -> Stamp.parse(cell) != null));
  }

  public boolean hasRowNames() {
    return rowNames;
  }

  /** Matches whatever the case or spacing, or by a unique start. */
  public int column(String name, String option) {
    List<Integer> found = matches(names, name);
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
                  ? " matches no column. The columns are " + listed(all()) + "."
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

  private static List<Integer> matches(List<String> names, String name) {
    List<Predicate<String>> strictestFirst =
        List.of(
            name::equals,
            name.strip()::equalsIgnoreCase,
            other -> key(other).equals(key(name)),
            other -> key(other).startsWith(key(name)),
            other -> key(other.substring(other.lastIndexOf('.') + 1)).equals(key(name)));
    return strictestFirst.stream()
        .limit(key(name).isEmpty() ? 2 : 5)
        .map(
            test ->
                IntStream.range(0, names.size())
                    .filter(column -> test.test(names.get(column)))
                    .boxed()
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static boolean isComment(Row row) {
    return (row.cell(0).startsWith("#") && !Cells.isMissing(row.cell(0)))
        || row.cell(0).startsWith("//");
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
    int nearest = candidates.stream().mapToInt(this::misfit).min().orElse(0);
    Comparator<Row> best =
        Comparator.<Row, Boolean>comparing(
                row -> wanted == null || matches(row.cells(), wanted).isEmpty())
            .thenComparing(this::misfit)
            .thenComparing(
                row ->
                    wanted == null
                        || row.cells().stream().noneMatch(cell -> key(cell).equals(key(wanted))));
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
      return !isTimeName(firstName) || mostly(data, 1, cell -> Stamp.parse(cell) != null);
    }
    boolean unique = data.stream().map(row -> row.cell(0)).distinct().count() == data.size();
    boolean counted = data.stream().allMatch(row -> row.cell(0).matches("\\d{1,9}"));
    // Else 7,21,5 under id,temp could as well be a number with a decimal comma.
    boolean alreadyNamed =
        INDEX_NAME.matcher(key(firstName)).matches()
            && data.stream().map(row -> row.cell(1)).distinct().count() < data.size();
    return unique && !alreadyNamed && (counted || !valued.contains(0));
  }

  public static boolean isTimeName(String name) {
    return TIME_NAME.matcher(key(name)).matches();
  }
}
