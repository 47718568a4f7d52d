package dev.pullwise.node.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Role;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * One process's metrics, each labelled with its role. They are read only when someone scrapes, on
 * the scraper's thread.
 */
public final class Metrics {
  private static final String COUNTER = "_total";

  final Labels role;
  private final List<Supplier<List<Sample>>> sources = new CopyOnWriteArrayList<>();
  private final List<Supplier<MetricSnapshot>> whole = new CopyOnWriteArrayList<>();

  public Metrics(Role role) {
    this.role = Labels.of("role", Protocol.name(role));
    addSamples(JvmSamples::now);
    addWhole(this::buildInfo);
  }

  /**
   * Adds a gauge, or a counter if the name ends in {@code _total}. Labels come as a name and then
   * its value.
   */
  public void add(String name, String help, DoubleSupplier value, String... labels) {
    addSamples(() -> List.of(new Sample(name, help, value.getAsDouble(), Labels.of(labels))));
  }

  /** In Prometheus's text format. */
  public String scrape() {
    Map<String, List<Sample>> byName = new HashMap<>();
    for (Supplier<List<Sample>> source : sources) {
      source
          .get()
          .forEach(
              sample ->
                  byName.computeIfAbsent(sample.name(), unused -> new ArrayList<>()).add(sample));
    }
    List<MetricSnapshot> all = new ArrayList<>();
    byName.values().forEach(alike -> all.add(snapshot(alike)));
    whole.forEach(metric -> all.add(metric.get()));
    var text = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(text, new MetricSnapshots(all));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString(UTF_8);
  }

  void addSamples(Supplier<List<Sample>> source) {
    sources.add(source);
  }

  /** For a metric that is neither a gauge nor a counter. */
  void addWhole(Supplier<MetricSnapshot> metric) {
    whole.add(metric);
  }

  private MetricSnapshot snapshot(List<Sample> alike) {
    String name = alike.get(0).name();
    String help = alike.get(0).help();
    if (name.endsWith(COUNTER)) {
      var counter =
          CounterSnapshot.builder()
              .name(name.substring(0, name.length() - COUNTER.length()))
              .help(help);
      for (Sample sample : alike) {
        counter.dataPoint(
            CounterSnapshot.CounterDataPointSnapshot.builder()
                .labels(role.merge(sample.labels()))
                .value(sample.value())
                .build());
      }
      return counter.build();
    }
    var gauge = GaugeSnapshot.builder().name(name).help(help);
    for (Sample sample : alike) {
      gauge.dataPoint(
          GaugeSnapshot.GaugeDataPointSnapshot.builder()
              .labels(role.merge(sample.labels()))
              .value(sample.value())
              .build());
    }
    return gauge.build();
  }

  private MetricSnapshot buildInfo() {
    Labels versions =
        role.add("version", Protocol.release()).add("protocol", String.valueOf(Protocol.VERSION));
    return InfoSnapshot.builder()
        .name("pullwise_build")
        .help("Always 1. Its labels give the versions.")
        .dataPoint(new InfoSnapshot.InfoDataPointSnapshot(versions))
        .build();
  }
}
