package dev.pullwise.logs.columns;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.sheet.Separator;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.ColumnNames;
import dev.pullwise.logs.table.Layout;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.logs.table.LongList;
import dev.pullwise.logs.time.Times;
import dev.pullwise.model.Limits;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over a table's rows. */
final class LogReader {
  private static final int MOST_STRAY_ROWS = 25;
  private static final int MOST_SENSORS = 100_000;
  private static final Pattern TOTALS =
      Pattern.compile(
          "(grand)?(total|sum|summe|mean|average|avg|min|minimum|max|maximum|median|count|std|stdev|stddev)s?");

  private final Sheet sheet;
  private final Layout layout;
  private final ColumnChoice choice;
  private final @Nullable Times clock;
  private final List<Integer> timeColumns;
  private final Selection selection;
  private final List<ValueColumn> columns;
  private final Map<String, Block> blocks = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();
  private final @Nullable Numeral[] parsed;
  private final int usualWidth;
  private @Nullable InputException stray;
  private int strays;
  private int skipped;
  private long rows;
  private long cells;
  private long readings;

  LogReader(Sheet sheet, Request request) {
    this.sheet = sheet;
    LogOptions options = request.options();
    layout = new Layout(sheet, request.namedColumn(), options.format().header());
    choice = new ColumnChoice(sheet, layout, request);
    clock = choice.clock;
    timeColumns = clock == null ? List.of() : clock.columns();
    columns =
        choice.columns.stream()
            .map(column -> new ValueColumn(sheet, column, layout.names.get(column), request))
            .toList();
    parsed = new Numeral[columns.size()];
    usualWidth =
        layout.data.stream()
            .limit(Math.max(1, layout.data.size() - 1))
            .mapToInt(Row::width)
            .min()
            .orElse(0);
    selection =
        new Selection(
            sheet,
            layout,
            Stream.of(choice.columns, List.of(choice.by), timeColumns)
                .flatMap(List::stream)
                .toList(),
            request);
  }

  Log read() {
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      if (!layout.isNoData(row)) {
        rows++;
        if (sheet.endedMidLine() && isCutOff(row)) {
          notes.add("the last row, " + sheet.where(row) + ", is cut off, and was left out");
        } else if (selection.admits(row)) {
          take(row);
        }
      }
    }
    return finish();
  }

  /**
   * It has fewer cells than any other row, or its last is a reading with fewer characters than any
   * other.
   */
  private boolean isCutOff(Row row) {
    return readings > 0
        && !sheet.description().contains("JSON")
        && ((!sheet.isSparse()
                && row.width() < usualWidth
                && row.cells().size() < layout.names.size())
            || columns.stream()
                .anyMatch(
                    column ->
                        column.index() == row.cells().size() - 1
                            && column.isShorterThanAll(row.cell(column.index()))));
  }

  private void take(Row row) {
    int unread = -1;
    boolean any = false;
    boolean blank = true;
    for (int at = 0; at < parsed.length; at++) {
      String cell = row.cell(columns.get(at).index());
      Numeral numeral = columns.get(at).parse(cell);
      parsed[at] = numeral;
      unread = numeral == null && unread < 0 ? at : unread;
      any |= numeral == null || !Double.isNaN(numeral.value());
      blank &= cell.isEmpty();
    }
    if (blank && sheet.isSparse()) {
      return;
    }
    long time = clock == null ? 0 : clock.read(row);
    if (time == Times.UNREADABLE && clock != null) {
      skipped += any ? 0 : 1;
      if (any) {
        setAside(
            row,
            "the time is "
                + Text.quote(clock.columns().stream().map(row::cell).collect(joining(" ")).strip())
                + ", which Pullwise cannot read. Mend or remove the row.");
      }
    } else if (unread >= 0 || (clock == null && isTotal(row))) {
      String message = columns.get(Math.max(0, unread)).refusal(row);
      if (clock != null) {
        throw sheet.error(row, message);
      }
      setAside(row, message);
    } else {
      accept(row, time, any);
    }
  }

  private boolean isTotal(Row row) {
    return columns.get(0).index() > 0
        && choice.by != 0
        && !sheet.namesColumns()
        && !row.cell(0).isEmpty()
        && Character.isLetter(row.cell(0).charAt(0))
        && TOTALS.matcher(ColumnNames.key(row.cell(0))).matches();
  }

  /** Rows of units and of totals are in order above and below the data, but not within it. */
  private void setAside(Row row, String message) {
    stray = stray != null ? stray : sheet.error(row, message);
    if (++strays > MOST_STRAY_ROWS) {
      throw stray;
    }
  }

  private void accept(Row row, long time, boolean hasReading) {
    if (stray != null && readings > 0) {
      throw stray;
    }
    skipped += strays;
    strays = 0;
    stray = null;
    checkWidth(row);
    cells += parsed.length;
    if (cells > Limits.RECORDING_SLOTS || blocks.size() > MOST_SENSORS) {
      throw sheet.error(
          row,
          "the log is over the limit of "
              + Text.count(Limits.RECORDING_SLOTS, "reading")
              + " or "
              + Text.count(MOST_SENSORS, "sensor")
              + ". Split it.");
    }
    String key = choice.by < 0 ? "" : row.cell(choice.by);
    Block block = blocks.get(key);
    if (block == null) {
      block =
          new Block(
              key, new LongList(), Stream.generate(LongList::new).limit(parsed.length).toList());
      blocks.put(key, block);
    }
    block.times().add(clock == null ? block.times().size() : time);
    for (int at = 0; at < parsed.length; at++) {
      if (clock != null && columns.get(at).isAbsentFrom(row, timeColumns)) {
        block.values().get(at).add(Block.ABSENT);
      } else {
        columns.get(at).add(row, requireNonNull(parsed[at]), block.values().get(at));
      }
    }
    if (hasReading) {
      readings++;
      selection.record(row, key, time);
    }
  }

  private void checkWidth(Row row) {
    int width = row.width();
    if (width > layout.names.size()
        || (sheet.separator() == Separator.SPACE
            && width < layout.names.size()
            && width > columns.get(0).index()
            && width < layout.data.stream().limit(1).mapToInt(Row::width).sum())) {
      throw sheet.error(
          row,
          "this row has "
              + Text.count(width, "cell")
              + " where the table has "
              + layout.names.size()
              + ", so they cannot be lined up. Mend the row or the header, quote numbers that hold"
              + " a comma, or name the --separator.");
    }
  }

  /** The first and the last day that have a reading. */
  private String dates(Times times) {
    if (!times.isDated() || (times instanceof Times.Counted && times.isUtc())) {
      return "";
    }
    LongSummaryStatistics days =
        blocks.values().stream()
            .flatMapToLong(
                block ->
                    IntStream.range(0, block.times().size())
                        .filter(block::hasReading)
                        .mapToLong(row -> Math.floorDiv(block.times().get(row), Times.DAY)))
            .summaryStatistics();
    return ", from "
        + LocalDate.ofEpochDay(days.getMin())
        + " to "
        + LocalDate.ofEpochDay(days.getMax());
  }

  private Log finish() {
    selection.checkAnyAdmitted();
    if (readings == 0) {
      throw stray != null
          ? stray
          : sheet.error(
              "the column "
                  + layout.listed(choice.columns)
                  + " is empty: no row has a reading in it. Check the logger, or pick another"
                  + " column.");
    }
    boolean comma = false;
    for (ValueColumn column : columns) {
      comma |= column.settle(layout.data) == LogOptions.Decimal.COMMA;
    }
    List<String> remarks = new ArrayList<>();
    remarks.add(
        sheet.description()
            + (comma ? ", decimal commas" : "")
            + (layout.headerLine < 0
                ? ", no header"
                : sheet.namesColumns() ? "" : ", header on line " + layout.headerLine)
            + (layout.headerLine > 0 && layout.names.stream().allMatch(Cells::isValue)
                ? ", of numbers (else add --no-header)"
                : "")
            + (layout.hasRowNames() ? ", a row name before each row" : ""));
    remarks.add(
        (columns.size() == 1 ? "column " : "columns ")
            + layout.listed(choice.columns)
            + (choice.by < 0 ? "" : " by " + layout.listed(List.of(choice.by)))
            + (clock == null
                ? ", no time: a row is a slot"
                : ", time from "
                    + clock.settle(sheet, blocks.values().stream().map(Block::times).toList())
                    + dates(clock)));
    if (skipped + strays > 0) {
      remarks.add(Text.count(skipped + strays, "row") + " of units, totals or notes left out");
    }
    remarks.addAll(notes);
    if (blocks.values().stream().filter(Block::putOldestFirst).count() > blocks.size() / 2) {
      remarks.add("newest first, so read from the end");
    }
    return new Log(
        columns,
        List.copyOf(blocks.values()),
        clock,
        selection,
        layout.names,
        remarks,
        rows,
        skipped + strays,
        sheet.isSparse());
  }
}
