package dev.pullwise.poll;

import static java.util.stream.Collectors.joining;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.model.Signal;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.quota.Quota;
import dev.pullwise.report.page.Chart;
import dev.pullwise.report.page.Page;
import dev.pullwise.report.text.Listing;
import dev.pullwise.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Shows a poller as a live page and as metrics. */
public final class PollView {

  private static final double MINUTE = 60_000;

  private final Poller poller;

  private PollView(Poller poller) {
    this.poller = poller;
  }

  public static void serve(Poller poller, HttpEndpoint endpoint, Metrics metrics) {
    var view = new PollView(poller);
    Page.serve(endpoint, () -> view.locked(view::page), () -> false);
    for (SensorStatus sensor : poller.sensors) {
      String[] label = {"sensor", sensor.name};
      metrics.add(
          "pullwise_reading",
          "The latest reading, in the sensor's own units.",
          () -> view.locked(sensor::reading),
          label);
      metrics.add(
          "pullwise_estimate",
          "The best guess of the reading now. It is no reading.",
          () -> view.locked(() -> poller.estimate(sensor)),
          label);
      metrics.add(
          "pullwise_reading_age_seconds",
          "The time since the latest reading.",
          () -> view.locked(() -> view.ageMillis(sensor) / 1000),
          label);
      metrics.add(
          "pullwise_poll_queries_total",
          "Queries sent to the device.",
          () -> view.locked(() -> (double) sensor.link.requests),
          label);
      metrics.add(
          "pullwise_poll_failures_total",
          "Queries that brought no reading.",
          () -> view.locked(() -> (double) sensor.failures),
          label);
      metrics.add(
          "pullwise_poll_failures_in_a_row",
          "Queries that have failed since the last that did not.",
          () -> view.locked(() -> (double) sensor.failuresInARow),
          label);
      metrics.add(
          "pullwise_reading_max_age_seconds",
          "For how long a reading of the sensor is fresh.",
          () -> view.locked(() -> sensor.freshFor() / 1000.0),
          label);
      metrics.add(
          "pullwise_sensor_online",
          "1 while the sensor has a fresh reading, and its queries don't keep failing.",
          () -> view.locked(() -> sensor.isOnline(poller.ledger.now()) ? 1 : 0),
          label);
    }
    for (Quota quota : poller.plan.pools.stream().map(Pool::tightest).distinct().toList()) {
      for (Holdup.Reason reason : Holdup.Reason.values()) {
        metrics.add(
            "pullwise_poll_slowed",
            "1 while poll asks at under half of what the quota allows, for this reason.",
            () -> view.locked(() -> view.isSlowed(quota, reason) ? 1 : 0),
            "quota",
            quota.toString(),
            "reason",
            reason.label());
      }
    }
    for (Quota quota : poller.ledger.quotas()) {
      metrics.add(
          "pullwise_quota_left",
          "The queries that the quota has room for now.",
          () -> view.locked(() -> poller.left(quota)),
          "quota",
          quota.toString());
      metrics.add(
          "pullwise_quota_size",
          "The queries that the quota allows, less its reserve.",
          quota::usable,
          "quota",
          quota.toString());
    }
  }

  private <T> T locked(Supplier<T> look) {
    synchronized (poller) {
      return look.get();
    }
  }

  private boolean isSlowed(Quota quota, Holdup.Reason reason) {
    return poller.pools.stream()
        .anyMatch(
            state ->
                state.pool().tightest().equals(quota)
                    && state.slowdown.reason().equals(Optional.of(reason)));
  }

  private double ageMillis(SensorStatus sensor) {
    return sensor.recent.isEmpty()
        ? Double.NaN
        : (double) (poller.ledger.now() - sensor.recent.getLast().at());
  }

  private Page page() {
    Scenario scenario = poller.plan.pools.get(0).scenario();
    Ledger ledger = poller.ledger;
    return new Page(
        "Pullwise poll",
        "Polling "
            + Text.count(poller.sensors.size(), "sensor")
            + " with the "
            + scenario.policy().kind()
            + " policy, in slots of "
            + poller.plan.pools.stream()
                .map(pool -> Durations.format(pool.scenario().slotDuration()))
                .distinct()
                .collect(joining(" and "))
            + ".",
        Stream.concat(
                poller.pools.stream().flatMap(state -> state.slowdown.sentence().stream()),
                poller.plan.warnings().stream())
            .toList(),
        List.of(
            new Page.Section(
                "Sensors",
                "The estimate is the best guess of the reading now, from the time of day and the"
                    + " other sensors. Each answer can change when the next query is due.",
                List.of(
                    Listing.of(
                        List.of(
                            "Sensor",
                            "Reading",
                            "Age",
                            "Estimate",
                            "Queries",
                            "Failed",
                            "Next query",
                            "Why"),
                        poller.sensors.stream().map(this::row))),
                poller.sensors.stream()
                    .filter(sensor -> sensor.recent.size() > 1)
                    .map(this::chart)
                    .toList()),
            new Page.Section(
                "Quotas",
                "",
                List.of(
                    Listing.of(
                        List.of("Quota", "Left", "More in"),
                        ledger.quotas().stream()
                            .map(
                                quota ->
                                    List.of(
                                        quota.toString(),
                                        Text.count(poller.left(quota)),
                                        Durations.rough((double) ledger.untilFreed(quota)))))),
                List.of())));
  }

  private List<String> row(SensorStatus sensor) {
    NextQuery next = NextQuery.of(poller, sensor);
    String unit = sensor.entry().unit();
    boolean heard = !sensor.recent.isEmpty();
    return List.of(
        sensor.name,
        heard ? (Text.rounded(sensor.reading(), 8) + " " + unit).strip() : "",
        (heard
            ? Durations.rough(ageMillis(sensor))
                + (sensor.isOnline(poller.ledger.now()) ? "" : ", offline")
            : ""),
        Double.isNaN(poller.estimate(sensor))
            ? ""
            : (Text.rounded(
                        poller.estimate(sensor),
                        sensor.entry().sensor().truth().signal() == Signal.COUNTER ? 8 : 5)
                    + " "
                    + unit)
                .strip(),
        Text.count(sensor.link.requests),
        Text.count(sensor.failures),
        Double.isNaN(next.millis())
            ? ""
            : next.millis() == 0 ? "now" : "in " + Durations.rough(next.millis()),
        next.why());
  }

  private Chart chart(SensorStatus sensor) {
    long now = poller.ledger.now();
    Function<SensorStatus.Point, Chart.Mark> mark =
        point -> new Chart.Mark((point.at() - now) / MINUTE, point.reading());
    List<SensorStatus.Point> points = List.copyOf(sensor.recent);
    return Chart.of(
        sensor.name,
        "",
        "Minutes from now",
        sensor.entry().unit().isEmpty() ? "Reading" : sensor.entry().unit(),
        List.of(
            Chart.series("held", Chart.Style.HELD, 0, points, mark),
            Chart.series("queries", Chart.Style.RUG, 0, points, mark)));
  }
}
