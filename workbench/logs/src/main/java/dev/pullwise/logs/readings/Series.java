package dev.pullwise.logs.readings;

import dev.pullwise.logs.table.LongList;
import dev.pullwise.logs.time.ClockSteps;
import java.util.BitSet;
import java.util.stream.DoubleStream;

/**
 * One sensor's readings in order of time, one for each time.
 *
 * @param times in microseconds, or row numbers in a log without time
 * @param stops the rows after which the log says that there was no reading
 * @param repeats rows that were left out for repeating a time or a transmission
 * @param unit empty if unknown
 */
public record Series(
    String name,
    LongList times,
    LongList values,
    BitSet stops,
    long missing,
    int repeats,
    String unit) {
  public int size() {
    return times.size();
  }

  public DoubleStream stream() {
    return values.stream().mapToDouble(Double::longBitsToDouble);
  }

  /** The median time between readings. */
  public long interval() {
    return ClockSteps.interval(times);
  }
}
