package dev.pullwise.logs.readings;

import dev.pullwise.logs.table.LongList;
import dev.pullwise.logs.time.ClockSteps;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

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
  /** A pause of so many usual steps ends a burst. */
  private static final int BURST_GAP = 10;

  private static final int LEAST_BURSTS = 8;

  /** Readings that fill more of the time are sessions with gaps between them. */
  private static final double MOST_BURST_SHARE = 0.1;

  public int size() {
    return times.size();
  }

  /** Without the rows before this one. */
  Series from(int first) {
    var laterTimes = new LongList();
    var laterValues = new LongList();
    times.stream().skip(first).forEach(laterTimes::add);
    values.stream().skip(first).forEach(laterValues::add);
    return new Series(
        name, laterTimes, laterValues, stops.get(first, size()), missing, repeats, unit);
  }

  public DoubleStream stream() {
    return values.stream().mapToDouble(Double::longBitsToDouble);
  }

  /**
   * The median time between readings, or between bursts of them where those come at a steady pace.
   */
  public long interval() {
    long step = ClockSteps.interval(times);
    var bursts = new LongList();
    long within = 0;
    for (int row = 0; row < size(); row++) {
      long gap = row == 0 ? Long.MAX_VALUE : times.get(row) - times.get(row - 1);
      if (gap > BURST_GAP * step) {
        bursts.add(times.get(row));
      } else {
        within += gap;
      }
    }
    long period = ClockSteps.interval(bursts);
    long steady =
        IntStream.range(1, bursts.size())
            .filter(at -> Math.abs(bursts.get(at) - bursts.get(at - 1) - period) <= period / 10)
            .count();
    boolean inBursts =
        steady >= LEAST_BURSTS
            && steady > 0.75 * bursts.size()
            && within < MOST_BURST_SHARE * period * bursts.size();
    return inBursts ? period : step;
  }
}
