package dev.pullwise.node.metrics;

import java.util.Arrays;

/** The counts behind a histogram. They can be raised in bulk, since ages come by the million. */
public final class Histogram {
  /** A copy at one moment. Each count is of its own bucket alone. */
  static final class Buckets {
    final double[] upperBounds;
    final long[] counts;
    final double sum;

    private Buckets(double[] upperBounds, long[] counts, double sum) {
      this.upperBounds = upperBounds;
      this.counts = counts;
      this.sum = sum;
    }
  }

  private final double[] upperBounds;
  private final long[] counts;
  private double sum;

  public Histogram(Metrics metrics, String name, String help, double... bounds) {
    upperBounds = Arrays.copyOf(bounds, bounds.length + 1);
    upperBounds[bounds.length] = Double.POSITIVE_INFINITY;
    counts = new long[upperBounds.length];
    metrics.bind(registry -> registry.add(name, help, this));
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

  synchronized Buckets now() {
    return new Buckets(upperBounds, counts.clone(), sum);
  }
}
