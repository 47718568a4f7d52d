package dev.pullwise.model.internal.estimator;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Signal;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * All that an estimate knows before the first update.
 *
 * @param usualWait the slots between two queries of one sensor, at an even pace
 * @param pasts the fitted readings of each group of sensors; an empty one starts from nothing
 */
@API(status = INTERNAL)
public record History(int usualWait, List<Past> pasts) {
  /** Times of day are counted in so many equal parts of a day. */
  public static final int DAY_PARTS = 240;

  /** The time of day where there is no clock. */
  public static final int NO_TIME = -1;

  /**
   * One sensor's readings in the slots that were fitted.
   *
   * @param times the part of the day in each slot, unsigned; empty if unknown
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Past(double[] readings, byte[] times, Signal signal) {
    /** Of a level. */
    public Past(double[] readings, byte[] times) {
      this(readings, times, Signal.LEVEL);
    }

    public static Past nothing(Signal signal) {
      return new Past(new double[0], new byte[0], signal);
    }
  }

  public static History atRate(double queryRate, List<Past> pasts) {
    return new History((int) Math.max(1, Math.min(1e6, Math.rint(1 / queryRate))), pasts);
  }

  /**
   * The part of the day in each slot, taking the slots of each hour to be evenly spread over it.
   * Empty if the hour never changes.
   */
  public static byte[] timesOf(byte[] hours) {
    if (IntStream.range(0, hours.length).allMatch(slot -> hours[slot] == hours[0])) {
      return new byte[0];
    }
    byte[] times = new byte[hours.length];
    for (int from = 0, to = 1; to <= times.length; to++) {
      if (to == times.length || hours[to] != hours[from]) {
        for (int slot = from; slot < to; slot++) {
          times[slot] =
              (byte) (int) ((hours[from] + (slot - from + 0.5) / (to - from)) * DAY_PARTS / 24);
        }
        from = to;
      }
    }
    return times;
  }

  /** The time at an index, going round if need be. */
  static int timeAt(byte[] times, int index) {
    return times.length == 0 ? NO_TIME : Byte.toUnsignedInt(times[index % times.length]);
  }
}
