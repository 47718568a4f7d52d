package dev.pullwise.node.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.measure.Measure;
import dev.pullwise.proto.Role;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class MetricsTest {
  private final Metrics metrics = new Metrics(Role.LAUNCHER);

  @Test
  void everySeriesBelongsToAMicrometerMeter() {
    new Counters(metrics, Count.ofTheModel()).add(Count.TICKS, 3);
    new ScoreMetrics(metrics);
    List<String> families =
        metrics
            .scrape()
            .lines()
            .filter(line -> line.startsWith("# TYPE "))
            .map(line -> line.split(" ", -1)[2])
            .toList();
    assertThat(families)
        .contains(
            "pullwise_ticks_total",
            "pullwise_age_slots",
            "pullwise_build_info",
            "jvm_memory_used_bytes",
            "jvm_memory_used_after_last_gc_bytes",
            "jvm_gc_collections_total");
    assertThat(families)
        .allSatisfy(
            family ->
                assertThat(metrics.registry().getMeters())
                    .anyMatch(
                        meter -> family.startsWith(meter.getId().getName().replace('.', '_'))));
  }

  @Test
  void aCounterFollowsItsCountAfterACollection() {
    var count = new AtomicInteger(1);
    metrics.add("pullwise_things_total", "Things.", count::get);
    assertThat(metrics.scrape()).contains("# TYPE pullwise_things_total counter");
    System.gc();
    count.set(7);
    assertThat(metrics.scrape()).contains("pullwise_things_total{role=\"launcher\"} 7.0");
  }

  @Test
  void aHistogramTakesValuesInBulk() {
    var histogram = new Histogram(metrics, "pullwise_sizes", "Sizes.", 1, 4);
    histogram.observe(3, 1_000_000, 3e6);
    histogram.observe(9);
    assertThat(metrics.scrape())
        .contains(
            "# TYPE pullwise_sizes histogram",
            "pullwise_sizes_bucket{role=\"launcher\",le=\"1.0\"} 0\n",
            "pullwise_sizes_bucket{role=\"launcher\",le=\"4.0\"} 1000000\n",
            "pullwise_sizes_count{role=\"launcher\"} 1000001\n");
    assertThat(metrics.registry().get("pullwise.sizes").summary().totalAmount()).isEqualTo(3e6 + 9);
  }

  @Test
  void gaugesComeAndGoAndTheirLabelsStayText() {
    List<Sample> samples = new ArrayList<>();
    Gauges.follow(metrics, () -> samples);
    samples.add(new Sample("pullwise_x", "X.", 1, Map.of("policy", "a")));
    samples.add(new Sample("pullwise_x", "X.", 2, Map.of("policy", "a", "point", "k=\"v\"\n")));
    assertThat(metrics.scrape())
        .contains(
            "pullwise_x{policy=\"a\",role=\"launcher\"} 1.0",
            "pullwise_x{point=\"k=\\\"v\\\"\\n\",policy=\"a\",role=\"launcher\"} 2.0");
    samples.clear();
    assertThat(metrics.scrape()).doesNotContain("pullwise_x");
    samples.add(new Sample("pullwise_x", "X.", 3, Map.of("policy", "a")));
    assertThat(metrics.scrape()).contains("pullwise_x{policy=\"a\",role=\"launcher\"} 3.0");
  }

  @Test
  void aPingSumsNoLinks() {
    var sums = new AtomicInteger();
    var publishing =
        new Publishing(
            10,
            () -> {
              sums.incrementAndGet();
              return Map.of(Measure.GOE, 5.0);
            });
    publishing.now(10);
    assertThat(publishing.totalsAt(12).get(Measure.GOE)).isNaN();
    publishing.now(20);
    assertThat(publishing.totalsAt(30)).containsEntry(Measure.GOE, 10.0);
    assertThat(sums).hasValue(2);
  }

  @Test
  void onlyAScrapeThatBeginsLaterEndsTheWait() {
    var scrapers = new Scrapers();
    assertThat(scrapers.patience()).isZero();
    long now = System.nanoTime();
    scrapers.scraped(now - 16_000_000_000L);
    var next = scrapers.next();
    scrapers.scraped(now - 1_000_000_000L);
    assertThat(next).isNotDone();
    assertThat(scrapers.patience()).isEqualTo(Duration.ofSeconds(31));
    scrapers.scraped(System.nanoTime());
    assertThat(next).isDone();
  }
}
