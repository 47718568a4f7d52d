package dev.pullwise.logs.readings;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.table.LongList;
import dev.pullwise.logs.time.Times;
import dev.pullwise.model.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The slots on which a log's sensors are laid. Where none of them has readings there is a gap, and
 * no slots.
 */
public final class SlotGrid {
  /** Readings further apart than this many slots have a gap between them. */
  private static final double GAP = 1.5;

  /** So many slots in a row, from a time on. */
  private record Stretch(long start, long end, int slots) {}

  private final List<Stretch> stretches = new ArrayList<>();
  private final long slot;
  private final boolean hold;
  private int length;

  /**
   * With no {@code wanted} slot, takes the median time between readings.
   *
   * @param hold whether each reading stands until the next
   */
  public SlotGrid(Path path, List<Series> sensors, @Nullable Duration wanted, boolean hold) {
    this.hold = hold;
    long[] intervals = sensors.stream().mapToLong(Series::interval).toArray();
    long usual =
        Arrays.stream(intervals).sorted().skip((intervals.length - 1) / 2).findFirst().orElse(1);
    slot = wanted == null ? usual : Math.max(1, wanted.toNanos() / 1000);
    List<Stretch> spans = new ArrayList<>();
    for (int sensor = 0; sensor < sensors.size(); sensor++) {
      Series series = sensors.get(sensor);
      for (int first = 0, last; first < series.size(); first = last + 1) {
        last = first;
        while (last + 1 < series.size() && bridges(series, last, intervals[sensor])) {
          last++;
        }
        spans.add(new Stretch(series.times().get(first), series.times().get(last), 0));
      }
    }
    spans.sort(Comparator.comparingLong(Stretch::start));
    for (int first = 0, next; first < spans.size(); first = next) {
      long end = spans.get(first).end();
      for (next = first + 1;
          next < spans.size() && sensors.size() > 1 && spans.get(next).start() - end <= GAP * slot;
          next++) {
        end = Math.max(end, spans.get(next).end());
      }
      long slots = (end - spans.get(first).start() + Math.min(slot, usual) / 2) / slot + 1;
      if ((length + slots) * sensors.size() > Limits.RECORDING_SLOTS) {
        throw new InputException(
            path.toString(),
            "is over the limit of "
                + Text.count(Limits.RECORDING_SLOTS, "slot")
                + ", counting each sensor's. Give a longer --slot.");
      }
      stretches.add(new Stretch(spans.get(first).start(), end, (int) slots));
      length += (int) slots;
    }
  }

  /** In microseconds, or in rows for a log without time. */
  public long slot() {
    return slot;
  }

  public int length() {
    return length;
  }

  /** The hour of day in each slot. */
  public byte[] hours() {
    byte[] hours = new byte[length];
    int laid = 0;
    for (Stretch stretch : stretches) {
      for (int at = 0; at < stretch.slots(); at++) {
        hours[laid++] =
            (byte) Math.floorMod(Math.floorDiv(stretch.start() + at * slot, Times.HOUR), 24);
      }
    }
    return hours;
  }

  /**
   * Each slot takes the nearest reading, or with {@code hold} the last. In a gap of this sensor's
   * own, the reading before it stands.
   */
  public Slotted lay(Series series) {
    LongList times = series.times();
    long interval = series.interval();
    long reach = Math.min(slot, interval) / 2;
    int[] rows = new int[length];
    var afterGap = new BitSet();
    var unknown = new BitSet();
    int laid = 0;
    int row = 0;
    for (Stretch stretch : stretches) {
      afterGap.set(laid, laid > 0);
      for (int at = 0; at < stretch.slots(); at++, laid++) {
        long due = stretch.start() + at * slot;
        while (row + 1 < times.size() && times.get(row + 1) <= due) {
          row++;
        }
        boolean bridged =
            row + 1 < times.size() && due >= times.get(row) && bridges(series, row, interval);
        boolean next =
            row + 1 < times.size()
                && (hold ? 0 : times.get(row + 1) - due) < due - times.get(row)
                && times.get(row + 1) - due
                    <= (bridged && !hold ? Long.MAX_VALUE : hold ? 0 : reach);
        rows[laid] = next ? row + 1 : row;
        if (!bridged && Math.abs(times.get(rows[laid]) - due) > Math.max(reach, slot / 2)) {
          unknown.set(laid);
          afterGap.set(laid, laid + 2);
        }
      }
    }
    return new Slotted(series, interval, rows, afterGap, unknown);
  }

  /** Whether no gap lies between this row and the next. */
  private boolean bridges(Series series, int row, long interval) {
    return (hold && !series.stops().get(row))
        || series.times().get(row + 1) - series.times().get(row) <= GAP * Math.max(slot, interval);
  }

  /**
   * The time in microseconds of the slot {@code first} and of each later one that follows a gap, by
   * the slots counted from there, from 1.
   */
  public Map<Integer, Long> startsFrom(int first) {
    Map<Integer, Long> starts = new LinkedHashMap<>();
    int laid = 0;
    for (Stretch stretch : stretches) {
      int skipped = Math.max(0, first - laid);
      if (skipped < stretch.slots()) {
        starts.put(laid + skipped - first + 1, stretch.start() + skipped * slot);
      }
      laid += stretch.slots();
    }
    return starts;
  }
}
