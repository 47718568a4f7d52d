package dev.pullwise.poll;

import static dev.pullwise.poll.Mosquitto.eventually;
import static dev.pullwise.poll.Mosquitto.isAvailable;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.net.httpserver.Headers;
import dev.pullwise.poll.store.PollFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Draws what may befall a poller that is left alone, against real servers and a real broker, on a
 * clock that the test moves. The cloud allows 30 requests in each 10 minutes, and the meter at home
 * is asked as often.
 */
class LeftAloneTest extends ServicesTest {
  private static final long WINDOW = 600_000;
  private static final int SIZE = 30;
  private static final int RESERVE = 4;

  /** The times of another client's requests to the cloud. */
  private final List<Long> others = new CopyOnWriteArrayList<>();

  private final Set<Service> down = ConcurrentHashMap.newKeySet();
  private final List<String> story = new ArrayList<>();
  private List<String> inTheCloud = List.of("roof");
  private volatile int headerForm;
  private volatile int downStatus = 500;
  private Mosquitto broker;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void theQuotaHoldsNobodyStarvesInSilenceAndTheBrokerIsTrue(long seed) throws Exception {
    var random = new Random(seed);
    home.status = headers -> down.contains(home) ? downStatus : 200;
    cloud.status = this::cloudsStatus;
    cloud.taken = now -> now / 5000 * 5000;
    broker = new Mosquitto(folder);
    try {
      broker.start(false);
      poll(scenario());
      for (int turn = 0; turn < 12; turn++) {
        befall(random);
        run(30 + random.nextInt(600));
        bench.settle();

        checkTheQuota();
        checkThatNobodyStarves();
        eventually(this::checkTheBroker);
      }
      // Once all is well again, every sensor is read.
      down.clear();
      run(2 * WINDOW / 1000);
      assertThat(sensors()).as(story.toString()).allMatch(sensor -> ageOf(sensor) < WINDOW);
    } finally {
      super.stop();
      broker.close();
    }
  }

  private String scenario() {
    return scenario(
            "{queries: 30, per: 10m, sensors: [meter]}, {queries: "
                + SIZE
                + ", per: 10m, reserve: "
                + RESERVE
                + ", sensors: "
                + inTheCloud
                + "}",
            Stream.concat(
                    Stream.of(home.sensor("meter")),
                    inTheCloud.stream()
                        .map(name -> cloud.sensor(name, "pointer: /v, time_pointer: /t")))
                .toArray(String[]::new))
        + broker.section();
  }

  private List<String> sensors() {
    return Stream.concat(Stream.of("meter"), inTheCloud.stream()).toList();
  }

  private int cloudsStatus(Headers headers) {
    long start = bench.trueTime / WINDOW * WINDOW;
    long left =
        SIZE - cloud.requestsSince(start) - others.stream().filter(time -> time >= start).count();
    String count = "" + Math.max(0, left);
    switch (headerForm) {
      case 1 ->
          headers.add(
              "RateLimit",
              "\"q\";r=" + count + ";t=" + (start + WINDOW - bench.trueTime + 999) / 1000);
      case 2 -> headers.add("X-RateLimit-Remaining", count);
      case 3 -> headers.add("X-RateLimit-Remaining-Minute", "9");
      case 4 -> headers.add("Retry-After", left < 0 || down.contains(cloud) ? "300" : "0");
      default -> {}
    }
    return left < 0 ? 429 : down.contains(cloud) ? downStatus : 200;
  }

  private void befall(Random random) throws Exception {
    switch (random.nextInt(8)) {
      case 0 -> {
        Service service = random.nextBoolean() ? home : cloud;
        downStatus = List.of(500, 429, Service.HANGS_UP).get(random.nextInt(3));
        story.add(
            (down.add(service) ? "an outage with " : "the outage goes on with ") + downStatus);
      }
      case 1 -> {
        down.clear();
        story.add("all outages end");
      }
      case 2 -> {
        Runnable notice = broker.noticing();
        broker.cut();
        if (random.nextBoolean()) {
          notice.run();
        }
        story.add("a half-open connection");
      }
      case 3 -> {
        bench.restartAfter(random.nextLong(WINDOW));
        story.add("a restart");
      }
      case 4 -> {
        inTheCloud =
            Stream.of("roof", "shed", "barn").filter(name -> random.nextBoolean()).toList();
        inTheCloud = inTheCloud.isEmpty() ? List.of("yard") : inTheCloud;
        bench.restartWith(scenario());
        story.add("an edit to " + inTheCloud);
      }
      case 5 -> {
        headerForm = random.nextInt(5);
        story.add("headers of form " + headerForm);
      }
      case 6 -> {
        others.addAll(Collections.nCopies(random.nextInt(SIZE), bench.trueTime));
        story.add("another client");
      }
      default -> {
        broker.stop();
        broker.start(false);
        story.add("the broker restarts");
      }
    }
  }

  private void checkTheQuota() {
    for (Service service : List.of(home, cloud)) {
      assertThat(service.requests)
          .as(story.toString())
          .allMatch(
              first ->
                  service.requestsSince(first) - service.requestsSince(first + WINDOW)
                      <= (service.equals(home) ? 30 : SIZE - RESERVE));
    }
  }

  /**
   * A sensor that has gone unread for too long is named in the log, and a pace under a third of the
   * quota's has a reason.
   */
  private void checkThatNobodyStarves() {
    for (SensorStatus sensor : bench.poller.sensors) {
      if (ageOf(sensor.name) > sensor.freshFor()
          && bench.trueTime - bench.startedAt > sensor.freshFor()) {
        assertThat(bench.log)
            .as(story.toString())
            .filteredOn(line -> line.contains('"' + sensor.name + '"'))
            .last()
            .asString()
            .containsPattern("offline\\. \\w");
      }
    }
    for (PoolState pool : bench.poller.pools) {
      long stretch = (long) (6 / pool.pool().allowedRate());
      Service service = pool.sensors.get(0).name.equals("meter") ? home : cloud;
      if (bench.trueTime - bench.startedAt > 2 * stretch
          && service.requestsSince(bench.trueTime - 5 * stretch / 4) < 3) {
        assertThat(pool.slowdown.reason()).as(story.toString()).isPresent();
        assertThat(bench.log)
            .anyMatch(line -> line.contains(pool.slowdown.reason().orElseThrow().sentence));
      }
    }
  }

  private void checkTheBroker() throws Exception {
    Map<String, String> retained = broker.retained();
    assertThat(retained).as(story.toString()).containsEntry("pullwise/poller/status", "online");
    assertThat(
            retained.keySet().stream()
                .filter(topic -> topic.startsWith("pullwise/"))
                .map(topic -> topic.split("/", -1)[1])
                .distinct())
        .as(story.toString())
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(Stream.of("poller"), sensors().stream()).toList());
    assertThat(retained.keySet())
        .filteredOn(topic -> topic.startsWith("homeassistant/"))
        .hasSize(3 * sensors().size());
    for (SensorStatus sensor : bench.poller.sensors) {
      // A reading is fresh for ten of a timer's waits.
      long maxAge =
          10
              * (sensor.name.equals("meter")
                  ? WINDOW / 30
                  : WINDOW * inTheCloud.size() / (SIZE - RESERVE));
      if (Math.abs(ageOf(sensor.name) - maxAge) > 1000) {
        assertThat(isAvailable(retained, sensor.name))
            .as(sensor.name + " after " + story)
            .isEqualTo(ageOf(sensor.name) < maxAge && failuresSinceItsReading(sensor.name) < 3);
      }
      latestOf(sensor.name)
          .ifPresent(
              reading -> {
                assertThat(retained)
                    .containsEntry("pullwise/" + sensor.name + "/time", reading.time());
                assertThat(Double.parseDouble(retained.get("pullwise/" + sensor.name)))
                    .isCloseTo(reading.reading(), within(1e-9));
              });
    }
  }

  private long failuresSinceItsReading(String sensor) throws IOException {
    String since = latestOf(sensor).map(PollFolder.Reading::time).orElse("");
    return Files.readAllLines(folder.resolve("out/failures.csv")).stream()
        .filter(row -> row.contains("," + sensor + ",") && row.compareTo(since) > 0)
        .count();
  }

  private Optional<PollFolder.Reading> latestOf(String sensor) {
    return bench.readings.stream()
        .filter(reading -> reading.sensor().equals(sensor))
        .reduce((older, newer) -> newer);
  }

  private long ageOf(String sensor) {
    return latestOf(sensor).map(reading -> bench.trueTime - reading.wall()).orElse(Long.MAX_VALUE);
  }
}
