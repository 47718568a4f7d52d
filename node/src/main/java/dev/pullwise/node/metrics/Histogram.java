package dev.pullwise.node.metrics;

import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.Exemplars;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.Arrays;

/**
 * A histogram that takes observations in bulk, which that of Prometheus's client cannot, and ages
 * come by the million.
 */
public final class Histogram {
  private final double[] upperBounds;
  private final long[] counts;
  private double sum;

  public Histogram(Metrics metrics, String name, String help, double... bounds) {
    upperBounds = Arrays.copyOf(bounds, bounds.length + 1);
    upperBounds[bounds.length] = Double.POSITIVE_INFINITY;
    counts = new long[upperBounds.length];
    metrics.addWhole(
        () ->
            HistogramSnapshot.builder()
                .name(name)
                .help(help)
                .dataPoint(point(metrics.role))
                .build());
  }

  public void observe(double value) {
    observe(value, 1, value);
  }

  /**
   * Adds {@code times} observations to the bucket of {@code value}, and {@code total} to the sum.
   */
  synchronized void observe(double value, long times, double total) {
    int bucket = 0;
    while (value > upperBounds[bucket]) {
      bucket++;
    }
    counts[bucket] += times;
    sum += total;
  }

  private HistogramSnapshot.HistogramDataPointSnapshot point(Labels labels) {
    long[] copy;
    double total;
    synchronized (this) {
      copy = counts.clone();
      total = sum;
    }
    return new HistogramSnapshot.HistogramDataPointSnapshot(
        ClassicHistogramBuckets.of(upperBounds, copy), total, labels, Exemplars.EMPTY, 0);
  }
}
