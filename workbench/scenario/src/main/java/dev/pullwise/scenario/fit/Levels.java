package dev.pullwise.scenario.fit;

import dev.pullwise.model.Source;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Maps readings to levels. Levels rise with the reading, and their values say which end is useful.
 *
 * @param edges a reading on an edge belongs to the level above it
 */
public record Levels(List<Double> edges, List<Double> values) {
  /** Which readings are worth most. */
  public enum Useful {
    HIGH,
    LOW,
    /** The further from the median, on either side. */
    EXTREME
  }

  /**
   * Equal widths between the 0.5th and 99.5th percentiles, so that an outlier doesn't use up the
   * levels.
   */
  static List<Double> equalWidths(double[] sorted, int levels) {
    int trimmed = (int) (0.005 * sorted.length);
    trimmed = sorted[trimmed] == sorted[sorted.length - 1 - trimmed] ? 0 : trimmed;
    double low = sorted[trimmed];
    double width = sorted[sorted.length - 1 - trimmed] / levels - low / levels;
    if (!(width > 1e-12 * Math.abs(low))) {
      return List.of();
    }
    int decimals = 3 - (int) Math.floor(Math.log10(width));
    return IntStream.range(1, levels)
        .mapToObj(
            edge ->
                BigDecimal.valueOf(low)
                    .add(BigDecimal.valueOf(width).multiply(BigDecimal.valueOf(edge)))
                    .setScale(decimals, RoundingMode.HALF_EVEN)
                    .doubleValue())
        .toList();
  }

  /** Puts an edge on a threshold: in place of the nearest, unless all are the user's own. */
  static List<Double> withEdgeAt(double threshold, List<Double> edges, boolean keepAll) {
    var moved = new TreeSet<>(edges);
    if (!keepAll) {
      moved.remove(
          Collections.min(edges, Comparator.comparingDouble(edge -> Math.abs(edge - threshold))));
    }
    moved.add(threshold + 0.0);
    return List.copyOf(moved);
  }

  /** The mean of each level's readings, or the middle of a level that has none. */
  List<Double> typical(double[] readings) {
    double[] means = new double[values.size()];
    int[] counts = new int[values.size()];
    for (double reading : readings) {
      int level = levelOf(reading);
      means[level] += (reading - means[level]) / ++counts[level];
    }
    int top = edges.size();
    double width =
        top > 1
            ? (edges.get(top - 1) - edges.get(0)) / (top - 1)
            : Math.max(1, Math.abs(edges.get(0)) / 10);
    int decimals = 4 - (int) Math.floor(Math.log10(width));
    return IntStream.rangeClosed(0, top)
        .mapToDouble(
            level ->
                counts[level] > 0
                    ? means[level]
                    : level == 0
                        ? edges.get(0) - width / 2
                        : level == top
                            ? edges.get(top - 1) + width / 2
                            : edges.get(level - 1) / 2 + edges.get(level) / 2)
        .mapToObj(
            mean ->
                BigDecimal.valueOf(mean).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue())
        .toList();
  }

  public static Levels of(List<Double> edges, Useful useful, double median) {
    int top = edges.size();
    int middle = Source.levelOf(edges, median);
    return new Levels(
        edges,
        IntStream.rangeClosed(0, top)
            .mapToDouble(
                level ->
                    switch (useful) {
                      case HIGH -> (double) level / top;
                      case LOW -> (double) (top - level) / top;
                      case EXTREME ->
                          level == middle
                              ? 0
                              : (double) Math.abs(level - middle)
                                  / (level < middle ? middle : top - middle);
                    })
            .mapToObj(value -> Math.round(value * 1e6) / 1e6)
            .toList());
  }

  int levelOf(double reading) {
    return Source.levelOf(edges, reading);
  }
}
