package dev.pullwise.node.metrics;

import dev.pullwise.model.fleet.Roster;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Gauges that come and go. Each scrape asks which there are, and has a meter for just those. */
public final class Gauges {
  /** A larger fleet has no series by sensor. */
  private static final int MOST_SENSORS = 250;

  private final Supplier<List<Sample>> source;

  // Keyed by name and labels. The first hashCode of a record would take a fresh JVM 25 ms.
  private final Map<Map.Entry<String, Map<String, String>>, Meter> meters = new HashMap<>();
  private final Map<Map.Entry<String, Map<String, String>>, Double> values = new HashMap<>();

  private Gauges(Supplier<List<Sample>> source) {
    this.source = source;
  }

  /** The {@code source} is asked on the scraper's thread. */
  public static void follow(Metrics metrics, Supplier<List<Sample>> source) {
    var gauges = new Gauges(source);
    metrics.beforeEachScrape(gauges::refresh);
  }

  static List<Sample> single(String name, String help, double value) {
    return List.of(new Sample(name, help, value, Map.of()));
  }

  /** Has no series for a lone sensor, or for too many. */
  static List<Sample> bySensor(String name, String help, Roster roster, Supplier<double[]> values) {
    if (roster.sensors() == 1 || roster.sensors() > MOST_SENSORS) {
      return List.of();
    }
    double[] all = values.get();
    return IntStream.range(0, all.length)
        .mapToObj(
            sensor -> new Sample(name, help, all[sensor], Map.of("sensor", roster.nameOf(sensor))))
        .toList();
  }

  private void refresh(Registry registry) {
    values.clear();
    for (Sample sample : source.get()) {
      var series = Map.entry(sample.name(), sample.labels());
      values.put(series, sample.value());
      meters.computeIfAbsent(series, unused -> register(registry, series, sample.help()));
    }
    meters.forEach(
        (series, meter) -> {
          if (!values.containsKey(series)) {
            registry.remove(meter);
          }
        });
    meters.keySet().retainAll(values.keySet());
  }

  private Meter register(
      Registry registry, Map.Entry<String, Map<String, String>> series, String help) {
    var gauge = Gauge.builder(Registry.meterName(series.getKey()), () -> values.get(series));
    series.getValue().forEach(gauge::tag);
    return gauge.description(help).register(registry);
  }
}
