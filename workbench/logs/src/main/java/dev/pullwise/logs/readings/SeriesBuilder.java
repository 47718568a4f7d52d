package dev.pullwise.logs.readings;

import dev.pullwise.files.Text;
import dev.pullwise.logs.columns.Block;
import dev.pullwise.logs.table.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Turns a column in file order into a {@link Series}, and says what it dropped on the way. */
final class SeriesBuilder {
  private static final int FEW_ROWS = 3;

  /** A radio repeats a transmission within this long. */
  private static final long REPEAT_MICROS = 10_000_000;

  final List<String> warnings = new ArrayList<>();

  private final BitSet stops = new BitSet();
  private LongList times;
  private LongList values;
  private long missing;
  private int same;
  private int differing;
  private int transmissions;

  /** Works in place on the values, and on the times too if they are its own. */
  SeriesBuilder(LongList rowTimes, LongList rowValues, boolean ownsTimes, boolean timed) {
    times = ownsTimes ? rowTimes : new LongList();
    values = rowValues;
    int kept = 0;
    for (int row = 0; row < rowValues.size(); row++) {
      if (Double.isNaN(values.getDouble(row))) {
        missing++;
        if (kept > 0 && values.get(row) != Block.ABSENT) {
          stops.set(kept - 1);
        }
      } else {
        if (ownsTimes) {
          times.set(kept, rowTimes.get(row));
        } else {
          times.add(rowTimes.get(row));
        }
        values.set(kept++, values.get(row));
      }
    }
    times.truncate(kept);
    values.truncate(kept);
    if (times.trend() < kept - 1) {
      sort();
    }
    if (timed) {
      dropRadioRepeats();
    }
  }

  /** Whether so many readings share a time with another that they may be of several sensors. */
  boolean timesClash() {
    return differing > 0.2 * (times.size() + same + differing);
  }

  Series build(String name, String unit, boolean sparse) {
    if (differing > FEW_ROWS || timesClash()) {
      warnings.add(
          Text.count(differing, "reading")
              + " share their time with a different one, and were left out."
              + (timesClash()
                  ? " If the clock is too coarse to tell them apart, add --time-column none."
                  : " The first in the file was kept."));
    }
    if (same > FEW_ROWS) {
      warnings.add(
          Text.count(same, "row") + " repeat another's time and reading, and were left out.");
    }
    if (transmissions > FEW_ROWS) {
      warnings.add(
          Text.count(transmissions, "row")
              + " repeat the reading before them within moments, as a radio's repeats do, and were"
              + " left out.");
    }
    return new Series(
        name,
        times,
        values,
        sparse ? new BitSet() : stops,
        sparse ? 0 : missing,
        same + differing + transmissions,
        unit);
  }

  /**
   * Sorts the times alone and then looks each row's place up, which needs no object for each row.
   */
  private void sort() {
    long[] sorted = times.stream().sorted().toArray();
    var distinct = new LongList();
    var placed = new LongList();
    for (int at = 0; at < sorted.length; at++) {
      if (at == 0 || sorted[at] != sorted[distinct.size() - 1]) {
        sorted[distinct.size()] = sorted[at];
        distinct.add(sorted[at]);
        placed.add(0);
      }
    }
    var taken = new BitSet();
    BitSet stopsByRow = (BitSet) stops.clone();
    stops.clear();
    for (int row = 0; row < times.size(); row++) {
      int place = Arrays.binarySearch(sorted, 0, distinct.size(), times.get(row));
      if (!taken.get(place)) {
        taken.set(place);
        placed.set(place, values.get(row));
        stops.set(place, stopsByRow.get(row));
      } else if (placed.get(place) == values.get(row)) {
        same++;
      } else {
        differing++;
      }
    }
    times.clear();
    values.clear();
    times = distinct;
    values = placed;
  }

  /** Many rows repeat the reading before them, ten times sooner than any reading changes. */
  private void dropRadioRepeats() {
    long[] changes =
        IntStream.range(1, Math.min(times.size(), 100_000))
            .filter(row -> values.get(row) != values.get(row - 1))
            .mapToLong(row -> times.get(row) - times.get(row - 1))
            .sorted()
            .toArray();
    long soon = changes.length < 3 ? 0 : Math.min(REPEAT_MICROS, changes[changes.length / 10] / 10);
    IntPredicate repeats =
        row ->
            values.get(row) == values.get(row - 1) && times.get(row) - times.get(row - 1) <= soon;
    int sampled = Math.min(times.size(), 100_000);
    if (4 * IntStream.range(1, sampled).filter(repeats).count() < sampled) {
      return;
    }
    var dropped = new BitSet();
    IntStream.range(1, times.size()).filter(repeats).forEach(dropped::set);
    int kept = 0;
    for (int row = dropped.nextClearBit(0);
        row < times.size();
        row = dropped.nextClearBit(row + 1)) {
      times.set(kept, times.get(row));
      values.set(kept++, values.get(row));
    }
    transmissions = dropped.cardinality();
    times.truncate(kept);
    values.truncate(kept);
    stops.clear();
  }
}
