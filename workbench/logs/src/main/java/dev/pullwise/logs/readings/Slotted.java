package dev.pullwise.logs.readings;

import dev.pullwise.logs.table.LongList;
import java.util.BitSet;
import java.util.stream.IntStream;

/** One sensor's readings, laid on a {@link SlotGrid}. */
public final class Slotted {
  private final Series series;
  private final long interval;
  private final int[] rows;
  private final BitSet afterGap;
  private final BitSet unknown;

  Slotted(Series series, long interval, int[] rows, BitSet afterGap, BitSet unknown) {
    this.interval = interval;
    this.series = series;
    this.rows = rows;
    this.afterGap = afterGap;
    this.unknown = unknown;
  }

  public Series series() {
    return series;
  }

  /** The median time between its readings. */
  public long interval() {
    return interval;
  }

  public int length() {
    return rows.length;
  }

  public double reading(int slot) {
    return series.values().getDouble(rows[slot]);
  }

  /** Whether the step into this slot is no transition. */
  public boolean followsGap(int slot) {
    return afterGap.get(slot);
  }

  /** False where a reading from before a gap only stands in. */
  public boolean isKnown(int slot) {
    return !unknown.get(slot);
  }

  public int gaps() {
    return (int) afterGap.stream().filter(slot -> slot < rows.length && isKnown(slot)).count();
  }

  /**
   * Whether it looks like a log of changes: no reading repeats the one before, and most of its time
   * lies in pauses.
   */
  public boolean seemsToRecordChanges(long slot) {
    LongList times = series.times();
    return gaps() >= 3
        && times.get(times.size() - 1) - times.get(0)
            > 2.0 * slot * (length() - unknown.cardinality())
        && 50L
                * IntStream.range(1, series.size())
                    .filter(row -> series.values().get(row) == series.values().get(row - 1))
                    .count()
            <= series.size();
  }
}
