package dev.pullwise.model.filter;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.link.Recording;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * All that an estimate knows before the first update.
 *
 * @param usualWait the slots between two queries of one sensor, at an even pace
 * @param pasts the fitted readings of each group of sensors; an empty one starts from nothing
 */
@API(status = INTERNAL)
public record Background(int usualWait, List<Past> pasts) {
  /** Times of day are counted in so many equal parts of a day. */
  public static final int DAY_PARTS = 240;

  /** The time of day where there is no clock. */
  public static final int NO_TIME = -1;

  /**
   * One sensor's readings in the slots that were fitted.
   *
   * @param times the part of the day in each slot, if known
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Past(double[] readings, @Nullable Recording times) {
    public static final Past NOTHING = new Past(new double[0], null);
  }

  public static Background atRate(double queryRate, List<Past> pasts) {
    return new Background((int) Math.max(1, Math.min(1e6, Math.rint(1 / queryRate))), pasts);
  }

  /**
   * The part of the day in each slot, taking the slots of each hour to be evenly spread over it.
   * Null if the hour never changes.
   */
  public static @Nullable Recording timesOf(@Nullable Recording hours) {
    if (hours == null || hours.stream().allMatch(hour -> hour == hours.at(0))) {
      return null;
    }
    byte[] times = new byte[hours.length()];
    for (int from = 0, to = 1; to <= times.length; to++) {
      if (to == times.length || hours.at(to) != hours.at(from)) {
        for (int slot = from; slot < to; slot++) {
          times[slot] =
              (byte) (int) ((hours.at(from) + (slot - from + 0.5) / (to - from)) * DAY_PARTS / 24);
        }
        from = to;
      }
    }
    return new Recording(times);
  }
}
