package dev.pullwise.logs.time;

import dev.pullwise.files.Durations;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.logs.table.LongList;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads each row's time, in microseconds from any fixed moment. */
public interface Times {
  long UNREADABLE = Long.MIN_VALUE;
  long HOUR = 3_600_000_000L;
  long DAY = 24 * HOUR;

  List<Integer> columns();

  /** A stand-in that {@link #settle} turns into the time, or {@link #UNREADABLE}. */
  long read(Row row);

  /** Replaces the stand-ins of each sensor, and says how the times were read. */
  String settle(Sheet sheet, List<LongList> lists);

  /** Whether the times, once settled, count from 1970, and not from when the log began. */
  boolean isDated();

  /** Whether they tell the time of day. */
  default boolean hasClock() {
    return isDated();
  }

  /** Whether that is the time of day in UTC, and not by the logger's own clock. */
  boolean isUtc();

  /** NaN for anything but a plain number. */
  static double number(String cell) {
    Numeral numeral = Numeral.parse(cell);
    return numeral == null ? Double.NaN : numeral.value();
  }

  /** What a number counts from. */
  enum Origin {
    LOG_START,
    EPOCH,
    /** A spreadsheet's day 0, by the logger's own clock. */
    SPREADSHEET
  }

  /** A time that is one number. */
  record Counted(int column, String name, double microsPerUnit, Origin origin, boolean hasClock)
      implements Times {
    private static final int SPREADSHEET_DAYS_TO_1970 = 25_569;

    @Override
    public boolean isDated() {
      return origin != Origin.LOG_START;
    }

    @Override
    public List<Integer> columns() {
      return List.of(column);
    }

    @Override
    public boolean isUtc() {
      return origin == Origin.EPOCH;
    }

    @Override
    public long read(Row row) {
      double micros =
          (number(row.cell(column)) - (origin == Origin.SPREADSHEET ? SPREADSHEET_DAYS_TO_1970 : 0))
              * microsPerUnit;
      // A spreadsheet's fractions of a day are rounded, by far less than a second.
      return !(Math.abs(micros) < 1e18)
          ? UNREADABLE
          : microsPerUnit == DAY ? Math.round(micros / 1e6) * 1_000_000 : Math.round(micros);
    }

    @Override
    public String settle(Sheet sheet, List<LongList> lists) {
      return origin == Origin.SPREADSHEET
          ? name + ", as a spreadsheet's dates"
          : name
              + ", in units of "
              + Durations.format(Duration.ofNanos(Math.round(1000 * microsPerUnit)));
    }
  }

  /**
   * Dates and clocks. A stand-in holds the number of its date among those seen, and the time of
   * day.
   */
  final class Stamped implements Times {
    private static final int CLOCK_BITS = 41;
    private static final long CLOCK_BIAS = 1L << (CLOCK_BITS - 1);
    private static final int MOST_DATES = 200_000;

    private final List<Integer> columns;
    private final String name;
    private final Function<Row, String> text;
    private final LogOptions.@Nullable DateOrder order;
    private final Map<List<Integer>, Integer> numbers = new HashMap<>();
    private final List<Dates.Written> dates = new ArrayList<>();
    private boolean clocked;
    private boolean zoned;

    Stamped(
        List<Integer> columns,
        String name,
        Function<Row, String> text,
        LogOptions.@Nullable DateOrder order) {
      this.columns = columns;
      this.name = name;
      this.text = text;
      this.order = order;
    }

    @Override
    public List<Integer> columns() {
      return columns;
    }

    @Override
    public long read(Row row) {
      Stamp stamp = Stamp.parse(text.apply(row));
      if (stamp == null
          || dates.size() == MOST_DATES
          || (!dates.isEmpty() && stamp.date().size() != dates.get(0).numbers().size())) {
        return UNREADABLE;
      }
      clocked |= stamp.hasClock();
      zoned |= stamp.zoned();
      long number =
          numbers.computeIfAbsent(
              stamp.date(),
              date -> {
                dates.add(
                    new Dates.Written(
                        date, new Row(row.line(), List.of(row.cell(columns.get(0))))));
                return dates.size() - 1;
              });
      return number << CLOCK_BITS | (stamp.micros() + CLOCK_BIAS);
    }

    @Override
    public boolean isDated() {
      return !dates.isEmpty() && !dates.get(0).numbers().isEmpty();
    }

    @Override
    public boolean hasClock() {
      return clocked;
    }

    @Override
    public boolean isUtc() {
      return zoned;
    }

    @Override
    public String settle(Sheet sheet, List<LongList> lists) {
      Dates resolved =
          isDated()
              ? new Dates(
                  sheet,
                  dates,
                  order,
                  lists.stream().anyMatch(times -> times.size() >= 2L * dates.size()))
              : null;
      lists.forEach(times -> settle(times, resolved));
      return name + (resolved == null ? ", a clock without dates" : "");
    }

    private static void settle(LongList times, @Nullable Dates resolved) {
      for (int index = 0; index < times.size(); index++) {
        long clock = (times.get(index) & (2 * CLOCK_BIAS - 1)) - CLOCK_BIAS;
        // Without dates, a reading falls on whichever day puts it nearest to the one before.
        long day =
            resolved != null
                ? resolved.epochDay((int) (times.get(index) >>> CLOCK_BITS))
                : index == 0 ? 0 : Math.round((double) (times.get(index - 1) - clock) / DAY);
        times.set(index, day * DAY + clock);
      }
    }
  }
}
