package dev.pullwise.logs.readings;

import dev.pullwise.files.Text;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.logs.table.LongList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A sensor's readings in order of time, one for each time. */
public final class Readings {
  private static final Log.Purpose PURPOSE =
      new Log.Purpose("--column", "--where", Pattern.compile("value|reading|state"));
  private static final Set<Double> USUAL_SENTINELS =
      Set.of(
          -99.0, -99.9, -99.99, -127.0, -200.0, -999.0, -999.9, -999.99, -9999.0, -9999.9, -99999.0,
          -32768.0, -6999.0, 999.0, 999.9, 9999.0, 9999.9, 99999.0, 32767.0, 65535.0);

  public final Log log;
  public final long[] times;
  final LongList values;
  public final int repeats;
  public final List<String> warnings = new ArrayList<>();

  public Readings(Path path, @Nullable String column, LogOptions options) {
    log = Log.read(path, column, PURPOSE, options);
    int rows = log.values.size();
    int differing = 0;
    if (log.times.trend() == rows - 1) {
      times = log.times.drain();
      values = log.values;
    } else {
      // Sorts the times alone and then looks each row's place up, which needs no object for each
      // row.
      times = distinctSorted(log.times.stream().toArray());
      values = new LongList();
      Arrays.stream(times).forEach(values::add);
      var taken = new BitSet();
      for (int row = 0; row < rows; row++) {
        int place = Arrays.binarySearch(times, log.times.get(row));
        if (!taken.get(place)) {
          taken.set(place);
          values.set(place, log.values.get(row));
        }
        differing += values.get(place) == log.values.get(row) ? 0 : 1;
      }
      log.times.clear();
      log.values.clear();
    }
    repeats = rows - times.length;
    if (differing > 0.2 * rows) {
      log.selection.checkOneSensor(true);
      warnings.add(
          Text.count(differing, "reading")
              + " share their time with another and were left out. If the clock is too coarse to"
              + " tell them apart, add --time-column none.");
    }
    warnOfSentinels();
  }

  public DoubleStream stream() {
    return values.stream().mapToDouble(Double::longBitsToDouble);
  }

  private static long[] distinctSorted(long[] all) {
    Arrays.sort(all);
    int count = 0;
    for (long time : all) {
      if (count == 0 || time != all[count - 1]) {
        all[count++] = time;
      }
    }
    return count == all.length ? all : Arrays.copyOf(all, count);
  }

  /**
   * A sentinel is an extreme that stands apart from all other readings, and recurs or is a usual
   * one.
   */
  private void warnOfSentinels() {
    DoubleSummaryStatistics all = stream().summaryStatistics();
    for (double extreme : new double[] {all.getMin(), all.getMax()}) {
      DoubleSummaryStatistics rest =
          stream()
              .filter(reading -> reading != extreme && !USUAL_SENTINELS.contains(reading))
              .summaryStatistics();
      double gap = Math.max(rest.getMin() - extreme, extreme - rest.getMax());
      double range = rest.getMax() - rest.getMin();
      long count = stream().filter(reading -> reading == extreme).count();
      if (range > 0
          && (USUAL_SENTINELS.contains(extreme) ? gap > 0.02 * range : count > 1 && gap > range)) {
        String typed = Text.rounded(extreme, 12);
        warnings.add(
            typed
                + " occurs "
                + Text.count(count, "time")
                + ", far from all other readings. If it stands for no reading, add --missing "
                + typed
                + ".");
      }
    }
  }
}
