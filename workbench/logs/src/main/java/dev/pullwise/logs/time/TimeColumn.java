package dev.pullwise.logs.time;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.ColumnNames;
import dev.pullwise.logs.table.Layout;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.logs.table.Moves;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Finds where a table keeps its time: in one column, in several, or as a number. */
public final class TimeColumn {

  private static final String MIDNIGHT = "[ T]0?0:00[:0.]*$";

  /**
   * The share of its steps that may go the wrong way, in a column that isn't named for the time.
   */
  private static final double MOST_CONTRARY = 0.05;

  private final Layout layout;
  private final List<Integer> candidates;
  private final TimeParts parts;

  private TimeColumn(Layout layout, List<Integer> taken) {
    this.layout = layout;
    // Named for the time first, and one that changes before one that doesn't.
    candidates =
        layout.all().stream()
            .filter(column -> !taken.contains(column))
            .sorted(
                Comparator.<Integer, Boolean>comparing(this::isConstant)
                    .thenComparing(column -> !ColumnNames.isTimeName(layout.names.get(column))))
            .toList();
    parts = new TimeParts(layout, candidates);
  }

  /** Looks in every column but those that are taken. Empty if the table has no time. */
  public static Optional<Times> find(
      Sheet sheet, Layout layout, List<Integer> taken, LogOptions options) {
    String given = options.timeColumn();
    if ("none".equalsIgnoreCase(given)) {
      return Optional.empty();
    }
    var finder = new TimeColumn(layout, taken);
    List<Integer> primary =
        given == null ? finder.candidates : List.of(layout.column(given, "--time-column"));
    Optional<Times> times =
        finder
            .written(primary, options)
            .or(() -> given == null ? finder.inParts(options) : Optional.empty())
            .or(() -> finder.counted(primary, given != null));
    Optional<Integer> unread =
        primary.stream()
            .filter(
                column ->
                    given != null
                        || ColumnNames.key(layout.names.get(column)).matches("(date|time|stamp)+"))
            .findFirst();
    if (times.isEmpty() && unread.isPresent() && !layout.data.isEmpty()) {
      Row first = layout.data.get(0);
      throw sheet.error(
          first,
          Text.quote(layout.names.get(unread.get()))
              + " is "
              + Text.quote(first.cell(unread.get()))
              + ", which is no time that Pullwise can read. Write times as 2024-01-31 13:00, or add"
              + " --time-column none to take each row as one slot.");
    }
    return times;
  }

  private Optional<Times> written(List<Integer> primary, LogOptions options) {
    Optional<Integer> dated = primary.stream().filter(this::holdsDates).findFirst();
    Optional<Integer> clock =
        (dated.isPresent() ? candidates : primary).stream().filter(this::holdsClocks).findFirst();
    Optional<Integer> date =
        dated.isPresent() || clock.isEmpty()
            ? dated
            : candidates.stream().filter(this::holdsDates).findFirst();
    if (date.isEmpty()) {
      List<Integer> spread = clock.isPresent() ? parts.date() : List.of();
      return clock
          .map(
              column ->
                  spread.isEmpty()
                      ? null
                      : stamped(
                          joined(spread, List.of(column)),
                          row -> dateOf(row, spread) + " " + row.cell(column),
                          options))
          .or(
              () ->
                  clock.map(
                      column -> stamped(List.of(column), row -> "t" + row.cell(column), options)));
    }
    int day = date.get();
    // Spreadsheets give a column of dates a clock that stands at midnight.
    boolean wholeDays =
        layout.data.stream()
            .map(row -> Stamp.parse(row.cell(day)))
            .allMatch(stamp -> stamp == null || stamp.micros() == 0);
    if (wholeDays && clock.isPresent()) {
      return Optional.of(
          stamped(
              List.of(day, clock.get()),
              row -> row.cell(day).replaceFirst(MIDNIGHT, "") + " " + row.cell(clock.get()),
              options));
    }
    List<Integer> hours = wholeDays ? parts.clock(List.of(day)) : List.of();
    Function<Row, String> spelling = parts.spelling(hours);
    return Optional.of(
        stamped(
            joined(List.of(day), hours),
            hours.isEmpty()
                ? row -> row.cell(day)
                : row -> row.cell(day).replaceFirst(MIDNIGHT, "") + spelling.apply(row),
            options));
  }

  private Optional<Times> inParts(LogOptions options) {
    List<Integer> date = parts.date();
    List<Integer> hours = date.isEmpty() ? date : parts.clock(date);
    Function<Row, String> spelling = parts.spelling(hours);
    return date.isEmpty()
        ? Optional.empty()
        : Optional.of(
            stamped(joined(date, hours), row -> dateOf(row, date) + spelling.apply(row), options));
  }

  private String dateOf(Row row, List<Integer> date) {
    String year = row.cell(date.get(0));
    return (year.matches("\\d\\d?")
            ? String.valueOf(
                Stamp.fullYear(
                    Integer.parseInt(year),
                    (int) Times.number(layout.data.get(0).cell(date.get(0)))))
            : year)
        + "-"
        + row.cell(date.get(1))
        + "-"
        + row.cell(date.get(2));
  }

  private static List<Integer> joined(List<Integer> first, List<Integer> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private Optional<Times> counted(List<Integer> primary, boolean given) {
    for (int column : primary) {
      List<String> cells =
          layout.data.stream()
              .map(row -> row.cell(column))
              .filter(cell -> !Double.isNaN(Times.number(cell)))
              .toList();
      double[] numbers = cells.stream().mapToDouble(Times::number).toArray();
      String name = layout.names.get(column);
      Moves moves = Moves.of(numbers);
      boolean ordered =
          moves.all() > 0
              && moves.contrary()
                  <= (ColumnNames.isTimeName(name) && name.length() > 1 ? 0.2 : MOST_CONTRARY)
                      * moves.all();
      boolean epoch = startsAtAnEpochTime(numbers);
      if (2 * numbers.length > layout.data.size()
          && (given
              || (ordered && (epoch || ColumnNames.isTimeName(name)))
              || (epoch && ColumnNames.isTimeName(name) && moves.all() > 0))) {
        if (cells.stream()
            .allMatch(
                cell ->
                    cell.matches("(19|20)\\d\\d(0[1-9]|1[012])[0-3]\\d[012]\\d([0-5]\\d){0,2}"))) {
          return Optional.of(
              stamped(
                  List.of(column),
                  row ->
                      row.cell(column).length() < 10
                          ? ""
                          : row.cell(column).substring(0, 8)
                              + "t"
                              + (row.cell(column) + "0000").substring(8, 14),
                  LogOptions.DETECT));
        }
        double unit =
            microsPerUnit(
                ColumnNames.key(name) + requireNonNull(Numeral.parse(cells.get(0))).unit(),
                numbers);
        boolean serial = unit == Times.DAY && isSpreadsheetDay(numbers[0]);
        return Optional.of(
            new Times.Counted(
                column,
                Text.quote(name),
                unit,
                epoch
                    ? Times.Origin.EPOCH
                    : serial ? Times.Origin.SPREADSHEET : Times.Origin.LOG_START,
                epoch || (serial && !areWhole(numbers))));
      }
    }
    return Optional.empty();
  }

  /** Whether a column would be taken for epoch times, whatever its name. */
  public static boolean holdsEpochTimes(Layout layout, int column) {
    double[] numbers =
        layout.data.stream()
            .mapToDouble(row -> Times.number(row.cell(column)))
            .filter(number -> !Double.isNaN(number))
            .toArray();
    Moves moves = Moves.of(numbers);
    return startsAtAnEpochTime(numbers)
        && moves.all() > 0
        && moves.contrary() <= MOST_CONTRARY * moves.all();
  }

  private static boolean startsAtAnEpochTime(double[] numbers) {
    return numbers.length > 0
        && Stream.of(1.0, 1e3, 1e6, 1e9)
            .anyMatch(scale -> numbers[0] / scale > 9e8 && numbers[0] / scale < 2.2e9);
  }

  private static boolean isSpreadsheetDay(double number) {
    return number > 25_000 && number < 60_000;
  }

  private static boolean areWhole(double[] numbers) {
    return Arrays.stream(numbers).allMatch(number -> number == Math.rint(number));
  }

  private static double microsPerUnit(String name, double[] numbers) {
    double size = Arrays.stream(numbers).min().orElse(0);
    if (size > 9e8) {
      return size < 1e11 ? 1e6 : size < 1e14 ? 1e3 : size < 1e17 ? 1 : 1e-3;
    }

    boolean spreadsheetDays =
        isSpreadsheetDay(size)
            && (name.contains("date")
                || Math.abs(numbers[numbers.length - 1] - numbers[0])
                    < (areWhole(numbers) ? 0.05 : 1) * numbers.length);
    return name.matches("micros.*")
        ? 1
        : name.matches(".*(ms|msec|millis.*)")
            ? 1e3
            : name.matches(".*(min|minutes)")
                ? 6e7
                : name.matches(".*(time|t)(h|hours)")
                    ? 36e8
                    : name.matches(".*days?") || spreadsheetDays ? 864e8 : 1e6;
  }

  private Times stamped(List<Integer> columns, Function<Row, String> text, LogOptions options) {
    List<Integer> suffixes =
        layout.data.stream()
                .limit(50)
                .map(text)
                .map(Stamp::parse)
                .anyMatch(stamp -> stamp != null && stamp.hasClock())
            ? parts.suffixes()
            : List.of();
    // A clock that names its zone already takes no second one.
    Function<Row, String> whole =
        row ->
            text.apply(row)
                + suffixes.stream().map(column -> " " + row.cell(column)).collect(joining());
    boolean follows = !suffixes.isEmpty() && Stamp.parse(whole.apply(layout.data.get(0))) != null;
    List<Integer> all = joined(columns, suffixes);
    return new Times.Stamped(
        all,
        StringUtils.defaultIfEmpty(
            layout.listed(follows ? all : columns), "column " + (columns.get(0) + 1)),
        follows ? whole : text,
        options.dateOrder());
  }

  private boolean holdsDates(int column) {
    return Layout.mostly(
            layout.data,
            column,
            cell -> {
              Stamp stamp = Stamp.parse(cell);
              return stamp != null
                  && !stamp.date().isEmpty()
                  && (Numeral.parse(cell) == null
                      || ColumnNames.isTimeName(layout.names.get(column)));
            })
        && !holdsClocks(column);
  }

  /** 18.00.00 is a clock, but 18.01.24 is a date unless its column is named for the time. */
  private boolean holdsClocks(int column) {
    boolean named =
        ColumnNames.key(layout.names.get(column)).matches("time|(uhr)?zeit|heure|ora|hora|tijd")
            && candidates.stream()
                .anyMatch(
                    other ->
                        other != column
                            && Layout.mostly(
                                layout.data, other, cell -> Stamp.parse(cell) != null));
    return Layout.mostly(
        layout.data,
        column,
        cell -> {
          Stamp stamp = Stamp.parse(named ? "t" + cell : cell);
          return stamp != null && stamp.date().isEmpty();
        });
  }

  private boolean isConstant(int column) {
    return layout.data.stream().map(row -> row.cell(column)).distinct().limit(2).count() < 2;
  }
}
