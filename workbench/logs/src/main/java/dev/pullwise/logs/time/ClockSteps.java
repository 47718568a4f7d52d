package dev.pullwise.logs.time;

import static dev.pullwise.logs.time.Times.HOUR;

import dev.pullwise.files.Text;
import dev.pullwise.logs.table.LongList;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Mends times that step back, on the evidence of the file's order. Whatever it leaves alone is
 * sorted afterwards, and rows that still share a time are repeats.
 */
public final class ClockSteps {

  private static final int MOST_RUNS = 2000;
  private static final int ROWS_COMPARED = 50;

  /** The days from which clocks count after they have lost their battery. */
  private static final List<Long> RESET_DAYS =
      Stream.of(1970, 1980, 2000, 2001).map(year -> LocalDate.of(year, 1, 1).toEpochDay()).toList();

  private final LongList times;
  private final Times clock;
  private final BiPredicate<Integer, Integer> sameReadings;
  private final List<String> remarks = new ArrayList<>();
  private int restarts;
  private long restartShift;

  private ClockSteps(LongList times, Times clock, BiPredicate<Integer, Integer> sameReadings) {
    this.times = times;
    this.clock = clock;
    this.sameReadings = sameReadings;
  }

  /** Changes the times in place. The test says whether two rows hold the same readings. */
  public static ClockSteps mend(
      LongList times, Times clock, BiPredicate<Integer, Integer> sameReadings) {
    var steps = new ClockSteps(times, clock, sameReadings);
    if (times.trend() < times.size() - 1) {
      steps.twelveHourClock();
      steps.autumnHour();
      steps.restartedClock();
    }
    return steps;
  }

  /** The median step forward, from at most a million of them; 1 if there is none. */
  public static long interval(LongList times) {
    int stride = times.size() / 1_000_000 + 1;
    long[] steps =
        IntStream.range(0, (times.size() - 1) / stride)
            .mapToLong(at -> times.get(at * stride + 1) - times.get(at * stride))
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    return steps.length == 0 ? 1 : steps[(steps.length - 1) / 2];
  }

  /** What was mended, a phrase each. */
  public List<String> remarks() {
    return remarks;
  }

  public int restarts() {
    return restarts;
  }

  /** Whether the mended times still tell the hour of day, near enough. */
  public boolean keepsTheHour() {
    return clock.hasClock() && Math.abs(restartShift) < 2 * HOUR;
  }

  /**
   * Every hour is from 1 to 12, and the clock falls from 12 to 1: it has no AM or PM, and each
   * day's second round is the afternoon.
   */
  private void twelveHourClock() {
    IntToLongFunction hour = row -> Math.floorMod(times.get(row), Times.DAY) / HOUR;
    if (!clock.hasClock()
        || IntStream.range(0, times.size()).mapToLong(hour).anyMatch(each -> each < 1 || each > 12)
        || IntStream.range(1, times.size())
            .noneMatch(
                row ->
                    hour.applyAsLong(row - 1) == 12
                        && times.get(row) < times.get(row - 1)
                        && hour.applyAsLong(row) <= 6)) {
      return;
    }
    long[] mended =
        IntStream.range(0, times.size())
            .mapToLong(row -> times.get(row) - (hour.applyAsLong(row) == 12 ? 12 * HOUR : 0))
            .toArray();
    int firstDay = 0;
    for (int row = 1; row < mended.length; row++) {
      long behind = mended[row - 1] - mended[row];
      mended[row] +=
          behind <= 0 ? 0 : 12 * HOUR * (clock.isDated() ? 1 : (behind - 1) / (12 * HOUR) + 1);
      if (mended[row] < mended[row - 1]) {
        return;
      }
      firstDay =
          Math.floorDiv(mended[row], Times.DAY) == Math.floorDiv(mended[0], Times.DAY)
              ? row
              : firstDay;
    }
    // A log that starts after noon has only one round on its first day.
    boolean startsLate =
        firstDay + 1 < mended.length
            && mended[firstDay + 1] - mended[firstDay] > 12 * HOUR
            && Math.floorMod(mended[firstDay], Times.DAY) < 12 * HOUR;
    for (int row = 0; row < mended.length; row++) {
      times.set(row, mended[row] + (startsLate && row <= firstDay ? 12 * HOUR : 0));
    }
    remarks.add("a 12-hour clock without AM or PM, so each day's second round is its afternoon");
  }

  /**
   * The clock goes back by an hour, in the night, on a weekend in a month when summer time ends.
   * From there it is an hour behind, until it jumps an hour ahead.
   */
  private void autumnHour() {
    long interval = interval(times);
    long shift = 0;
    long before = times.get(0);
    long shiftedAt = 0;
    int found = 0;
    for (int row = 1; clock.isDated() && interval <= HOUR && row < times.size(); row++) {
      long now = times.get(row);
      long step = now - before;
      if (shift == 0
          && step <= 0
          && step + HOUR <= 2 * interval
          && step + HOUR > 0
          && isNightOfChange(now)
          && (step < 0 || row + 1 == times.size() || times.get(row + 1) > now)
          && (row < 2 || times.get(row - 2) < before)) {
        shift = HOUR;
        shiftedAt = now;
        found++;
      } else if (shift > 0
          && Math.abs(step - HOUR - interval) <= interval / 2
          && (now - shiftedAt <= 3 * HOUR || isNightOfChange(now))) {
        shift = 0;
      }
      before = now;
      times.set(row, now + shift);
    }
    if (found > 0) {
      remarks.add("the hour that repeats when summer time ends is kept, in file order");
    }
  }

  private static boolean isNightOfChange(long micros) {
    LocalDateTime time =
        LocalDateTime.ofEpochSecond(Math.floorDiv(micros, 1_000_000), 0, ZoneOffset.UTC);
    return Set.of(3, 4, 9, 10, 11).contains(time.getMonthValue())
        && time.getDayOfWeek().getValue() >= 6
        && (time.getHour() <= 10 || time.getHour() >= 22);
  }

  /**
   * A stretch of rows that runs forward over times already passed, with other readings, is what
   * came after a restart. It goes on from the stretch before, after a gap.
   */
  private void restartedClock() {
    int[] starts =
        IntStream.rangeClosed(0, times.size())
            .filter(row -> row == 0 || row == times.size() || times.get(row) < times.get(row - 1))
            .limit(MOST_RUNS + 1)
            .toArray();
    if (starts.length > MOST_RUNS || starts.length - 2 > times.size() / 4) {
      return;
    }
    long interval = interval(times);
    List<Integer> restarted =
        IntStream.range(1, starts.length - 1)
            .filter(run -> isRestart(starts, run, interval))
            .boxed()
            .toList();
    long shift = 0;
    for (int run = 1; !restarted.isEmpty() && run < starts.length - 1; run++) {
      shift =
          restarted.contains(run)
              ? times.get(starts[run] - 1) + 2 * interval - times.get(starts[run])
              : shift;
      for (int row = starts[run]; row < starts[run + 1]; row++) {
        times.set(row, times.get(row) + shift);
      }
    }
    restarts = restarted.size();
    restartShift = shift;
    if (restarts > 0) {
      remarks.add(
          "the clock starts again "
              + Text.count(restarts, "time")
              + ", so the rows are taken in file order");
    }
  }

  private boolean isRestart(int[] starts, int run, long interval) {
    int from = starts[run];
    long fall = times.get(from - 1) - times.get(from);
    if (clock.isDated()
        && fall > 365 * Times.DAY
        && RESET_DAYS.contains(Math.floorDiv(times.get(from) + Times.DAY / 2, Times.DAY))) {
      return true;
    }
    int covered = 0;
    int same = 0;
    for (int row = from; row < Math.min(starts[run + 1], from + ROWS_COMPARED); row++) {
      int twin = twinOf(row, starts, run, interval);
      covered += twin >= 0 ? 1 : 0;
      same +=
          twin >= 0 && times.get(twin) == times.get(row) && sameReadings.test(twin, row) ? 1 : 0;
    }
    // A clock that counts from power-on starts again near 0, wherever the log before it began.
    boolean fromPowerOn =
        !clock.hasClock()
            && !clock.isDated()
            && fall > 3 * interval
            && times.get(from) < fall
            && starts[run + 1] - from > 1
            && times.get(from + 1) < times.get(from - 1) - interval;
    return same <= 0.9 * covered && (covered >= 2 || fromPowerOn);
  }

  /** The row of an earlier run at about this row's time, or -1. */
  private int twinOf(int row, int[] starts, int run, long interval) {
    for (int earlier = run - 1; earlier >= 0; earlier--) {
      int low = starts[earlier];
      for (int high = starts[earlier + 1] - 1; low < high; ) {
        int middle = (low + high) >>> 1;
        if (times.get(middle) < times.get(row) - interval / 2) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      if (Math.abs(times.get(low) - times.get(row)) <= interval / 2) {
        return low;
      }
    }
    return -1;
  }
}
