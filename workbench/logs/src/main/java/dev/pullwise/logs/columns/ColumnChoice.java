package dev.pullwise.logs.columns;

import static java.util.Objects.requireNonNull;

import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.ColumnNames;
import dev.pullwise.logs.table.Layout;
import dev.pullwise.logs.table.Moves;
import dev.pullwise.logs.time.TimeColumn;
import dev.pullwise.logs.time.Times;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out which columns a request means, and where the time is. */
final class ColumnChoice {
  final List<Integer> columns;
  final @Nullable Times clock;

  /** -1 for none. */
  final int by;

  private final Sheet sheet;
  private final Layout layout;
  private final Request request;

  ColumnChoice(Sheet sheet, Layout layout, Request request) {
    this.sheet = sheet;
    this.layout = layout;
    this.request = request;
    String option = request.purpose().columnOption;
    by = request.by() == null ? -1 : layout.column(request.by(), "--by");
    Map<Boolean, List<String>> typed =
        request.columns().stream()
            .collect(Collectors.partitioningBy(name -> ColumnNames.isPattern(layout.names, name)));
    List<Integer> named =
        request.columns().isEmpty()
            ? List.of(onlyColumn())
            : requireNonNull(typed.get(false)).stream()
                .map(name -> layout.column(name, option))
                .toList();
    clock =
        TimeColumn.find(
                sheet,
                layout,
                Stream.concat(named.stream(), Stream.of(by)).toList(),
                request.options())
            .orElse(null);
    columns =
        Stream.concat(
                named.stream(),
                requireNonNull(typed.get(true)).stream()
                    .flatMap(pattern -> matching(pattern).stream()))
            .distinct()
            .sorted()
            .toList();
    if (columns.contains(by)) {
      throw sheet.error(
          "--by and "
              + option
              + " both name "
              + layout.listed(List.of(by))
              + ". Give --by the column of the sensors' names.");
    }
  }

  /** A pattern passes over the time, and over columns of text. */
  private List<Integer> matching(String pattern) {
    List<Integer> found =
        layout.preferringPlain(ColumnNames.matches(layout.names, pattern)).stream()
            .filter(column -> column != by && (clock == null || !clock.columns().contains(column)))
            .filter(
                column ->
                    Layout.mostly(layout.data, column, ValueColumn::isReading)
                        || layout.data.stream().allMatch(row -> Cells.isMissing(row.cell(column))))
            .toList();
    if (found.isEmpty()) {
      throw sheet.error(
          request.purpose().columnOption
              + " "
              + Text.quote(pattern)
              + " matches no column of numbers. The columns are "
              + layout.listed(layout.all())
              + ".");
    }
    return found;
  }

  private List<Integer> namedColumnsOf(Predicate<String> cells) {
    return layout.preferringPlain(
        layout.all().stream()
            .filter(
                column ->
                    column != by
                        && !layout.names.get(column).isEmpty()
                        && Layout.mostly(layout.data, column, cells))
            .toList());
  }

  /** By its name, or by its numbers where the name says nothing. */
  private boolean isTime(int column) {
    String name = layout.names.get(column);
    return ColumnNames.isTimeName(name)
        || (name.matches("(item )?\\d+") && TimeColumn.holdsEpochTimes(layout, column));
  }

  private boolean numbersTheRows(int column) {
    return ColumnNames.key(layout.names.get(column)).matches("(entry|row|record)(id|no|nr)");
  }

  /** Columns of on and off count only where no column of numbers could be meant. */
  private List<Integer> valueColumns(boolean losses) {
    List<Integer> numeric = namedColumnsOf(cell -> Numeral.parse(cell) != null);
    List<Integer> values = numeric.stream().filter(column -> !isTime(column)).toList();
    if (!losses && values.stream().allMatch(this::numbersTheRows)) {
      List<Integer> states =
          namedColumnsOf(ValueColumn::isReading).stream()
              .filter(column -> !numeric.contains(column))
              .toList();
      if (!states.isEmpty()) {
        return states;
      }
    }
    return numeric.size() == 1 ? numeric : values;
  }

  private int onlyColumn() {
    boolean losses = request.purpose() == Request.Purpose.LOSSES;
    List<Integer> values = valueColumns(losses);
    List<Integer> possible =
        !losses
            ? values
            : layout.all().stream()
                .filter(column -> tellsOfLosses(column, values.contains(column)))
                .toList();
    List<Integer> likely =
        possible.size() == 1 && (!losses || values.size() == 1 || values.isEmpty())
            ? possible
            : possible.stream()
                .filter(
                    column ->
                        ColumnNames.key(layout.names.get(column))
                            .matches(request.purpose().likelyName))
                .toList();
    if (likely.size() == 1) {
      return likely.get(0);
    }
    List<Integer> uncounted = possible.stream().filter(column -> !numbersTheRows(column)).toList();
    if (!losses && uncounted.size() == 1) {
      return uncounted.get(0);
    }
    if (losses && possible.isEmpty()) {
      throw sheet.error(
          "has no column that counts packets, or that says which were lost. Give the output of"
              + " ping, fping or iperf, a table with such a column, or a list of 0s and 1s.");
    }
    if (!losses
        && layout.all().stream()
            .noneMatch(column -> Layout.mostly(layout.data, column, ValueColumn::isReading))) {
      boolean hasWords =
          layout.data.stream()
              .flatMap(row -> row.cells().stream())
              .anyMatch(cell -> !Cells.isValue(cell) && !Cells.isMissing(cell));
      throw sheet.error(
          (hasWords
                  ? "has times and words but no plain numbers, as a log of events has."
                  : "has times but no readings.")
              + " Give a log with a number such as -1.5, or on and off, for each time.");
    }
    List<Integer> offered = losses || !values.isEmpty() ? possible : layout.all();
    throw sheet.error(
        (losses
                ? "does not say which column tells of the packets"
                : "has "
                    + Text.count(values.size(), "column")
                    + (!values.isEmpty()
                            && namedColumnsOf(cell -> Numeral.parse(cell) != null).stream()
                                .noneMatch(values::contains)
                        ? " of on and off"
                        : " of numbers"))
            + ". Pick one with "
            + request.purpose().columnOption
            + ": "
            + layout.listed(offered)
            + ".");
  }

  /**
   * Whether it holds two outcomes, or whole numbers that mostly go one way in small steps. Any
   * other column would give a wrong answer.
   */
  private boolean tellsOfLosses(int column, boolean numeric) {
    if (!numeric) {
      return Layout.mostly(layout.data, column, cell -> Outcomes.of(cell) != null);
    }
    List<String> cells =
        layout.data.stream()
            .map(row -> row.cell(column))
            .filter(cell -> !Cells.isMissing(cell))
            .toList();
    double[] numbers =
        cells.stream().mapToDouble(Times::number).filter(number -> !Double.isNaN(number)).toArray();
    if (Arrays.stream(numbers).anyMatch(number -> number < 0 || number != Math.rint(number))) {
      return false;
    }
    Moves moves = Moves.of(numbers);
    boolean named = ColumnNames.key(layout.names.get(column)).matches(request.purpose().likelyName);
    return named
        || Arrays.stream(numbers).allMatch(number -> number <= 1)
        || (moves.all() > 5 * moves.contrary()
            && Arrays.stream(numbers).distinct().count() > numbers.length / 5);
  }
}
