package dev.pullwise.logs.time;

import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.LogOptions;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** Works out the order of day, month and year from all of a log's dates together. */
final class Dates {
  /** A date's three numbers, and its first cell. */
  record Written(List<Integer> numbers, Row first) {}

  private static final long INVALID = Long.MIN_VALUE;

  /** How much shorter one reading of the dates must make the log for the other to be ruled out. */
  private static final int CLEARLY = 5;

  private final List<Written> dates;
  private final LogOptions.DateOrder order;
  private final long[] days;

  Dates(
      Sheet sheet, List<Written> dates, LogOptions.@Nullable DateOrder given, boolean severalADay) {
    this.dates = dates;
    List<LogOptions.DateOrder> orders =
        given != null ? List.of(given) : List.of(LogOptions.DateOrder.values());
    List<LogOptions.DateOrder> valid =
        orders.stream()
            .filter(tried -> validDates(tried) == dates.size())
            .sorted(Comparator.comparing(this::span))
            .toList();
    if (valid.isEmpty()) {
      LogOptions.DateOrder nearest =
          Collections.max(orders, Comparator.comparing(this::validDates));
      Row bad = dates.get(validDates(nearest)).first();
      throw sheet.error(
          bad,
          Text.quote(bad.cell(0))
              + " is no date in the order "
              + Text.word(nearest)
              + (given != null
                  ? ". Check --date-order."
                  : ", which the dates above it follow. Write all dates one way."));
    }
    order = valid.get(0);
    for (LogOptions.DateOrder other : valid) {
      boolean sameSteps =
          dates.stream()
                  .mapToLong(date -> epochDay(date, other) - epochDay(date, order))
                  .distinct()
                  .count()
              == 1;
      // Days 1 to 12 of one month look just like the first of twelve months.
      if (!sameSteps
          && !(span(other) >= CLEARLY * span(order) && (severalADay || dates.size() > 12))) {
        Row first = dates.get(0).first();
        throw sheet.error(
            first,
            Text.quote(first.cell(0))
                + " and the dates after it can be read in more than one order. Add --date-order "
                + Text.word(order)
                + " or --date-order "
                + Text.word(other)
                + ".");
      }
    }
    days = dates.stream().mapToLong(date -> epochDay(date, order)).toArray();
  }

  long epochDay(int index) {
    return days[index];
  }

  /** How many dates are valid before the first that isn't. */
  private int validDates(LogOptions.DateOrder tried) {
    return (int) dates.stream().takeWhile(date -> epochDay(date, tried) != INVALID).count();
  }

  private long span(LogOptions.DateOrder tried) {
    LongSummaryStatistics all =
        dates.stream().mapToLong(date -> epochDay(date, tried)).summaryStatistics();
    return all.getMax() - all.getMin();
  }

  private long epochDay(Written date, LogOptions.DateOrder tried) {
    int first = date.numbers().get(0);
    int second = date.numbers().get(1);
    int third = date.numbers().get(2);
    List<Integer> start = dates.get(0).numbers();
    try {
      LocalDate day =
          switch (first > 99 ? LogOptions.DateOrder.YMD : tried) {
            case DMY -> LocalDate.of(Stamp.fullYear(third, start.get(2)), second, first);
            case MDY -> LocalDate.of(Stamp.fullYear(third, start.get(2)), first, second);
            case YMD -> LocalDate.of(Stamp.fullYear(first, start.get(0)), second, third);
          };
      return day.getYear() > 9999 ? INVALID : day.toEpochDay();
    } catch (DateTimeException e) {
      return INVALID;
    }
  }
}
