package dev.pullwise.node.metrics;

import io.micrometer.core.instrument.AbstractMeter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.Exemplars;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;

/**
 * Micrometer's registry for Prometheus, with one more kind of meter. Micrometer can bind a counter
 * or a gauge to a count that is kept elsewhere, but its own histograms take one value at a time.
 */
final class Registry extends PrometheusMeterRegistry {
  private final String role;
  private final Map<String, Histogram> histograms = new HashMap<>();

  /** Micrometer holds a counter's source only weakly. */
  private final List<DoubleSupplier> counted = new ArrayList<>();

  Registry(String role) {
    super(PrometheusConfig.DEFAULT);
    this.role = role;
    config().commonTags("role", role);
    throwExceptionOnRegistrationFailure();
  }

  /** Micrometer's name for a series: words joined by dots, which it turns back for Prometheus. */
  static String meterName(String series) {
    return series.replace('_', '.');
  }

  void add(String name, String help, DoubleSupplier value, String... labels) {
    if (name.endsWith("_total")) {
      counted.add(value);
      FunctionCounter.builder(meterName(name), value, DoubleSupplier::getAsDouble)
          .description(help)
          .tags(labels)
          .register(this);
    } else {
      Gauge.builder(meterName(name), value::getAsDouble)
          .description(help)
          .tags(labels)
          .register(this);
    }
  }

  void add(String name, String help, Histogram histogram) {
    histograms.put(meterName(name), histogram);
    DistributionSummary.builder(meterName(name)).description(help).register(this);
  }

  @Override
  public DistributionSummary newDistributionSummary(
      Meter.Id id, DistributionStatisticConfig config, double scale) {
    Histogram histogram = histograms.get(id.getName());
    if (histogram == null) {
      return super.newDistributionSummary(id, config, scale);
    }
    getPrometheusRegistry()
        .register(
            () ->
                io.prometheus.metrics.model.snapshots.HistogramSnapshot.builder()
                    .name(getConventionName(id))
                    .help(id.getDescription())
                    .dataPoint(dataPoint(histogram.now()))
                    .build());
    return new BoundSummary(id, histogram);
  }

  private HistogramDataPointSnapshot dataPoint(Histogram.Buckets buckets) {
    return new HistogramDataPointSnapshot(
        ClassicHistogramBuckets.of(buckets.upperBounds, buckets.counts),
        buckets.sum,
        Labels.of("role", role),
        Exemplars.EMPTY,
        0);
  }

  private static final class BoundSummary extends AbstractMeter implements DistributionSummary {
    private final Histogram histogram;

    BoundSummary(Id id, Histogram histogram) {
      super(id);
      this.histogram = histogram;
    }

    @Override
    public void record(double amount) {
      histogram.observe(amount);
    }

    @Override
    public long count() {
      return takeSnapshot().count();
    }

    @Override
    public double totalAmount() {
      return takeSnapshot().total();
    }

    /** Buckets don't keep it. */
    @Override
    public double max() {
      return Double.NaN;
    }

    @Override
    public HistogramSnapshot takeSnapshot() {
      Histogram.Buckets buckets = histogram.now();
      return HistogramSnapshot.empty(Arrays.stream(buckets.counts).sum(), buckets.sum, max());
    }
  }
}
