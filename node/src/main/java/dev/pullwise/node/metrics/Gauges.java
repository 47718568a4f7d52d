package dev.pullwise.node.metrics;

import dev.pullwise.model.fleet.Roster;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Gauges whose series come and go with the run. They are published all at once, so a scrape never
 * touches a tick.
 */
final class Gauges {
  /** A larger fleet has no series by sensor. */
  private static final int MOST_SENSORS = 250;

  private volatile List<Sample> published = List.of();

  Gauges(Metrics metrics) {
    metrics.addSamples(() -> published);
  }

  static List<Sample> single(String name, String help, double value) {
    return List.of(new Sample(name, help, value, Labels.EMPTY));
  }

  /** Has no series for a lone sensor, or for too many. */
  static List<Sample> bySensor(String name, String help, Roster roster, Supplier<double[]> values) {
    if (roster.sensors() == 1 || roster.sensors() > MOST_SENSORS) {
      return List.of();
    }
    double[] all = values.get();
    return IntStream.range(0, all.length)
        .mapToObj(
            sensor ->
                new Sample(name, help, all[sensor], Labels.of("sensor", roster.nameOf(sensor))))
        .toList();
  }

  void publish(List<List<Sample>> now) {
    published = now.stream().flatMap(List::stream).toList();
  }
}
