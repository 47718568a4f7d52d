package dev.pullwise.logs.readings;

import dev.pullwise.files.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** Finds numbers that a logger writes for no reading. */
final class Sentinels {
  private static final double[] USUAL =
      DoubleStream.of(
              -99, -99.9, -99.99, -127, -200, -999, -999.9, -999.99, -9999, -9999.9, -99999, -32768,
              -6999, 999, 999.9, 9999, 9999.9, 99999, 32767, 65535)
          .sorted()
          .toArray();

  private Sentinels() {}

  /**
   * A sentinel is an extreme that stands apart from all other readings, and recurs or is a usual
   * one.
   */
  static List<String> warnings(Series series) {
    DoubleSummaryStatistics all = series.stream().summaryStatistics();
    List<String> warnings = new ArrayList<>();
    for (double extreme : new double[] {all.getMin(), all.getMax()}) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      long count = 0;
      for (int row = 0; row < series.size(); row++) {
        double reading = series.values().getDouble(row);
        if (reading == extreme) {
          count++;
        } else if ((reading < least || reading > most) && !isUsual(reading)) {
          least = Math.min(least, reading);
          most = Math.max(most, reading);
        }
      }
      double gap = Math.max(least - extreme, extreme - most);
      if (most > least
          && (isUsual(extreme) ? gap > 0.02 * (most - least) : count > 1 && gap > most - least)) {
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
    return warnings;
  }

  private static boolean isUsual(double reading) {
    return Arrays.binarySearch(USUAL, reading) >= 0;
  }
}
