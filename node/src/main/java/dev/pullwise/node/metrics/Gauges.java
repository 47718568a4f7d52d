package dev.pullwise.node.metrics;

import dev.pullwise.model.fleet.Roster;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Gauges whose series come and go with the run. They are published all at once, so a scrape never
 * touches a tick.
 */
final class Gauges {
  /** A larger fleet has no series by sensor. */
  private static final int MOST_SENSORS = 250;

  /**
   * One metric, with a value for each value of its label. Without a label it has one value, under
   * any key.
   */
  record Family(String name, String help, String label, Map<String, Double> values) {
    static Family of(String name, String help, double value) {
      return new Family(name, help, "", Map.of("", value));
    }

    /** Has no series for a lone sensor, or for too many. */
    static Family bySensor(String name, String help, Roster roster, Supplier<double[]> values) {
      Map<String, Double> named = new HashMap<>();
      if (roster.sensors() > 1 && roster.sensors() <= MOST_SENSORS) {
        double[] all = values.get();
        IntStream.range(0, all.length)
            .forEach(sensor -> named.put(roster.nameOf(sensor), all[sensor]));
      }
      return new Family(name, help, "sensor", named);
    }
  }

  private volatile List<Family> families = List.of();

  Gauges(Metrics metrics) {
    Labels role = Labels.of("role", metrics.role);
    metrics
        .registry
        .getPrometheusRegistry()
        .register(
            (MultiCollector)
                () ->
                    new MetricSnapshots(
                        families.stream()
                            .filter(family -> !family.values().isEmpty())
                            .map(family -> snapshot(family, role))
                            .toList()));
  }

  void publish(List<Family> now) {
    families = now;
  }

  private static MetricSnapshot snapshot(Family family, Labels role) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(family.name()).help(family.help());
    family
        .values()
        .forEach(
            (key, value) ->
                gauge.dataPoint(
                    GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .labels(family.label().isEmpty() ? role : role.add(family.label(), key))
                        .value(value)
                        .build()));
    return gauge.build();
  }
}
