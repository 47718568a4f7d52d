package dev.pullwise.logs.readings;

import static java.util.stream.Collectors.joining;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.sheet.Separator;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.Layout;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.logs.table.LongList;
import dev.pullwise.logs.time.TimeColumn;
import dev.pullwise.logs.time.Times;
import dev.pullwise.model.Limits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * One column of a user's table, with a time for each number, oldest first as far as reversing gives
 * that.
 */
public final class Log {
  /** The options that name this log's column and pick its rows. */
  public record Purpose(String columnOption, String whereOption, Pattern likelyName) {}

  private static final int MOST_STRAY_ROWS = 25;
  private static final Pattern TOTALS =
      Pattern.compile(
          "(grand)?(total|sum|summe|mean|average|avg|min|minimum|max|maximum|median|count|std|stdev|stddev)s?");

  public final LongList values;

  /** Row numbers, if the log has no time. */
  public final LongList times = new LongList();

  public final String name;
  public final boolean timed;
  final Selection selection;

  /** How the file was read, a phrase each. */
  public final List<String> remarks = new ArrayList<>();

  public long missing;

  private final Sheet sheet;
  private final Layout layout;
  private final int column;
  private final ValueColumn numbers;
  private final @Nullable Times clock;
  private @Nullable InputException stray;
  private int strays;
  private int skipped;

  public static Log read(Path path, @Nullable String column, Purpose purpose, LogOptions options) {
    try (var sheet = new Sheet(path, options.encoding(), options.separator())) {
      return new Log(sheet, column, purpose, options);
    }
  }

  private Log(Sheet sheet, @Nullable String wanted, Purpose purpose, LogOptions options) {
    this.sheet = sheet;
    layout = new Layout(sheet, wanted);
    column =
        wanted != null
            ? layout.column(wanted, purpose.columnOption())
            : onlyColumn(sheet, layout, purpose);
    name = layout.names.get(column);
    clock = TimeColumn.find(sheet, layout, column, options).orElse(null);
    timed = clock != null;
    numbers = new ValueColumn(sheet, Text.quote(name), options);
    values = numbers.values;
    selection =
        new Selection(
            sheet,
            layout,
            Stream.concat(
                    Stream.of(column), clock == null ? Stream.empty() : clock.columns().stream())
                .toList(),
            options.where(),
            purpose.whereOption());
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      if (!layout.isNoData(row) && selection.admits(row)) {
        take(row);
      }
    }
    finish();
  }

  private static int onlyColumn(Sheet sheet, Layout layout, Purpose purpose) {
    List<Integer> numeric =
        layout.all().stream()
            .filter(
                column ->
                    !layout.names.get(column).isEmpty()
                        && Layout.mostly(layout.data, column, cell -> Numeral.parse(cell) != null))
            .toList();
    List<Integer> untimely =
        numeric.size() == 1
            ? numeric
            : numeric.stream()
                .filter(column -> !Layout.isTimeName(layout.names.get(column)))
                .toList();
    List<Integer> likely =
        untimely.size() == 1
            ? untimely
            : untimely.stream()
                .filter(
                    column ->
                        purpose
                            .likelyName()
                            .matcher(Layout.key(layout.names.get(column)))
                            .matches())
                .toList();
    if (likely.size() != 1) {
      throw sheet.error(
          "has "
              + Text.count(numeric.size(), "column")
              + " of numbers. Pick one with "
              + purpose.columnOption()
              + ": "
              + layout.listed(numeric.isEmpty() ? layout.all() : numeric)
              + ".");
    }
    return likely.get(0);
  }

  private void take(Row row) {
    String cell = row.cell(column);
    Numeral numeral = numbers.parse(cell);
    long time = clock == null ? values.size() + missing : clock.read(row);
    if (time == Times.UNREADABLE && clock != null) {
      String written = clock.columns().stream().map(row::cell).collect(joining(" ")).strip();
      if (numeral != null && Double.isNaN(numeral.value())) {
        skipped++;
      } else {
        setAside(
            row,
            "the time is "
                + Text.quote(written)
                + ", which Pullwise cannot read. Mend or remove the row, or add --time-column"
                + " none.");
      }
    } else if (numeral == null
        || (clock == null && column > 0 && TOTALS.matcher(Layout.key(row.cell(0))).matches())) {
      String message =
          Text.quote(name)
              + " is "
              + Text.quote(cell)
              + ", which is no reading. If it stands for none, add --missing "
              + Text.shellWord(Text.printable(StringUtils.left(cell, 80)))
              + ".";
      if (clock != null) {
        throw sheet.error(row, message);
      }
      setAside(row, message);
    } else {
      accept(row, numeral, time);
    }
  }

  /** Rows of units and of totals are in order above and below the data, but not within it. */
  private void setAside(Row row, String message) {
    stray = stray != null ? stray : sheet.error(row, message);
    if (++strays > MOST_STRAY_ROWS) {
      throw stray;
    }
  }

  private void accept(Row row, Numeral numeral, long time) {
    if (stray != null && values.size() > 0) {
      throw stray;
    }
    skipped += strays;
    strays = 0;
    stray = null;
    if (row.width() > layout.names.size()
        || (sheet.separator() == Separator.SPACE
            && row.width() < layout.names.size()
            && row.width() > column
            && row.width() < layout.data.stream().limit(1).mapToInt(Row::width).sum())) {
      throw sheet.error(
          row,
          "this row has "
              + Text.count(row.width(), "cell")
              + " where the table has "
              + layout.names.size()
              + ", so they cannot be lined up. Mend the row or the header, quote numbers that hold"
              + " a comma, or name the --separator.");
    }
    if (Double.isNaN(numeral.value())) {
      missing++;
      return;
    }
    if (values.size() == Limits.RECORDING_SLOTS) {
      throw sheet.error(
          row,
          "the log is over the limit of "
              + Text.count(Limits.RECORDING_SLOTS, "reading")
              + ". Split it.");
    }
    numbers.add(row, row.cell(column), numeral);
    times.add(time);
    selection.record(row);
  }

  private void finish() {
    selection.checkAnyAdmitted();
    if (values.size() == 0) {
      throw stray != null
          ? stray
          : sheet.error(
              Text.quote(name)
                  + " holds no numbers. Pick another column: "
                  + layout.listed(layout.all())
                  + ".");
    }
    selection.checkOneSensor(false);
    boolean comma = numbers.settle(layout.data) == LogOptions.Decimal.COMMA;
    remarks.add(
        sheet.description()
            + (comma ? ", decimal commas" : "")
            + (layout.headerLine < 0
                ? ", no header"
                : sheet.separator() == null ? "" : ", header on line " + layout.headerLine)
            + (layout.hasRowNames() ? ", a row name before each row" : ""));
    remarks.add(
        "column "
            + Text.quote(name)
            + (clock == null
                ? ", no time: a row is a slot"
                : ", time from " + clock.settle(sheet, times)));
    if (skipped + strays > 0) {
      remarks.add(Text.count(skipped + strays, "row") + " of units, totals or notes left out");
    }
    if (times.trend() < 0) {
      times.reverse();
      values.reverse();
      remarks.add("newest first, so read from the end");
    }
  }
}
