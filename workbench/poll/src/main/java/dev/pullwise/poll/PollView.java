package dev.pullwise.poll;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.quota.Quota;
import dev.pullwise.report.page.Chart;
import dev.pullwise.report.page.Page;
import dev.pullwise.report.text.Listing;
import dev.pullwise.scenario.Scenario;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Shows a poller as a live page and as metrics. */
public final class PollView {
  private static final int MOST_CHARTS = 24;
  private static final double MINUTE = 60_000;

  private final Poller poller;

  private PollView(Poller poller) {
    this.poller = poller;
  }

  public static void serve(Poller poller, HttpEndpoint endpoint, Metrics metrics) {
    var view = new PollView(poller);
    Page.serve(endpoint, () -> view.locked(view::page), () -> false);
    for (Watched sensor : poller.sensors) {
      String[] label = {"sensor", sensor.device.name()};
      metrics.add(
          "pullwise_reading",
          "The latest reading, in the sensor's own units.",
          () -> view.locked(() -> reading(sensor)),
          label);
      metrics.add(
          "pullwise_reading_age_seconds",
          "The time since the latest reading.",
          () -> view.locked(() -> view.ageMillis(sensor) / 1000),
          label);
      metrics.add(
          "pullwise_poll_queries_total",
          "Queries sent to the device.",
          () -> view.locked(() -> (double) sensor.queries),
          label);
      metrics.add(
          "pullwise_poll_failures_total",
          "Queries that brought no reading.",
          () -> view.locked(() -> (double) sensor.failures),
          label);
    }
    for (Quota quota : poller.ledger.quotas()) {
      metrics.add(
          "pullwise_quota_left",
          "The queries that the quota has room for now.",
          () -> view.locked(() -> poller.ledger.left(quota)),
          "quota",
          quota.toString());
    }
  }

  private <T> T locked(Supplier<T> look) {
    synchronized (poller) {
      return look.get();
    }
  }

  private static double reading(Watched sensor) {
    return sensor.recent.isEmpty() ? Double.NaN : sensor.recent.getLast().reading();
  }

  private double ageMillis(Watched sensor) {
    return sensor.recent.isEmpty()
        ? Double.NaN
        : (double) (poller.ledger.now() - sensor.recent.getLast().at());
  }

  private Page page() {
    Scenario scenario = poller.plan.scenario();
    Ledger ledger = poller.ledger;
    return new Page(
        "Pullwise poll",
        "Polling "
            + Text.count(poller.sensors.size(), "sensor")
            + " with the "
            + scenario.policy().kind()
            + " policy, in slots of "
            + Durations.format(scenario.slotDuration())
            + ".",
        poller.plan.warnings(),
        List.of(
            new Page.Section(
                "Sensors",
                "The next query is an estimate, which each answer can change.",
                List.of(
                    Listing.of(
                        List.of(
                            "Sensor", "Reading", "Age", "Queries", "Failed", "Next query", "Why"),
                        IntStream.range(0, poller.sensors.size()).mapToObj(this::row))),
                IntStream.range(0, poller.sensors.size())
                    .filter(index -> poller.sensors.get(index).recent.size() > 1)
                    .limit(MOST_CHARTS)
                    .mapToObj(this::chart)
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
                                        Text.count(ledger.left(quota)),
                                        Durations.rough((double) ledger.untilFreed(quota)))))),
                List.of())));
  }

  private List<String> row(int index) {
    Watched sensor = poller.sensors.get(index);
    NextQuery next = NextQuery.of(poller, index);
    boolean heard = !sensor.recent.isEmpty();
    return List.of(
        sensor.device.name(),
        heard ? (Text.rounded(reading(sensor), 8) + " " + unit(index)).strip() : "",
        heard ? Durations.rough(ageMillis(sensor)) : "",
        Text.count(sensor.queries),
        Text.count(sensor.failures),
        Double.isNaN(next.millis())
            ? ""
            : next.millis() == 0 ? "now" : "in " + Durations.rough(next.millis()),
        next.why());
  }

  private Chart chart(int index) {
    Watched sensor = poller.sensors.get(index);
    long now = poller.ledger.now();
    Function<Watched.Point, Chart.Mark> mark =
        point -> new Chart.Mark((point.at() - now) / MINUTE, point.reading());
    List<Watched.Point> points = List.copyOf(sensor.recent);
    return Chart.of(
        sensor.device.name(),
        "",
        "Minutes from now",
        unit(index).isEmpty() ? "Reading" : unit(index),
        List.of(
            Chart.series("held", Chart.Style.STEPS, 0, points, mark),
            Chart.series("queries", Chart.Style.RUG, 0, points, mark)));
  }

  private String unit(int index) {
    return poller.plan.scenario().entries().get(index).unit();
  }
}
