package dev.pullwise.logs.columns;

import dev.pullwise.logs.table.LongList;
import java.util.List;

/**
 * The rows of one sensor, or of several that share their times, in the order of the file.
 *
 * @param key the rows' value in the column that parts them; empty if none does
 * @param times row numbers, if the log has no time
 * @param values for each column, with NaN for a missing reading
 */
public record Block(String key, LongList times, List<LongList> values) {
  /**
   * The bits of a NaN that stands where a row is another sensor's, and so doesn't say that this one
   * had no reading.
   */
  public static final long ABSENT = Double.doubleToLongBits(Double.NaN) + 1;

  /** Turns a log round that has its newest rows first, and returns whether it had. */
  boolean putOldestFirst() {
    boolean reversed = times.trend() < 0;
    if (reversed) {
      times.reverse();
      values.forEach(LongList::reverse);
    }
    return reversed;
  }

  boolean hasReading(int row) {
    return values.stream().anyMatch(column -> !Double.isNaN(column.getDouble(row)));
  }

  public boolean sameReadings(int row, int other) {
    return values.stream().allMatch(column -> column.get(row) == column.get(other));
  }
}
