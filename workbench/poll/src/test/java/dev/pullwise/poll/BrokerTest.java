package dev.pullwise.poll;

import static dev.pullwise.poll.Mosquitto.config;
import static dev.pullwise.poll.Mosquitto.eventually;
import static dev.pullwise.poll.Mosquitto.isAvailable;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a real broker retains of a poller. A timer's wait is two seconds, and a reading is fresh for
 * twenty.
 */
class BrokerTest extends ServicesTest {
  private static final String QUOTA = "{queries: 30, per: 1m}";
  private static final String STATUS = "pullwise/poller/status";

  private Mosquitto broker;

  @BeforeEach
  void startTheBroker() throws IOException {
    broker = new Mosquitto(folder);
    broker.start(false);
  }

  @AfterEach
  @Override
  void stop() {
    super.stop();
    IOUtils.closeQuietly(broker);
  }

  private String published(String quota, String... sensors) {
    return scenario(quota, sensors) + broker.section();
  }

  private void awaitAvailable(String sensor, boolean available) {
    eventually(
        () -> {
          Map<String, String> retained = broker.retained();
          assertThat(retained).containsEntry(STATUS, "online");
          assertThat(isAvailable(retained, sensor + " (ask now)")).isTrue();
          assertThat(isAvailable(retained, sensor)).isEqualTo(available);
        });
  }

  @Test
  void aReconnectionLeavesItOnlineWhenTheBrokerNoticesTheOldConnection() throws Exception {
    poll(published(QUOTA, home.sensor("room")));
    run(1);
    awaitAvailable("room", true);
    Runnable notice = broker.noticing();
    broker.heard.clear();
    broker.cut();
    eventually(
        () ->
            assertThat(broker.heard)
                .filteredOn(message -> message.endsWith("/status online"))
                .hasSizeGreaterThan(1));
    notice.run();

    awaitAvailable("room", true);
    assertThat(broker.heard).noneMatch(message -> message.endsWith(" offline"));
    assertThat(bench.log).hasSize(2).endsWith("The MQTT broker is reached again.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"other", "room"})
  void aSecondPollerThatEndsLeavesTheFirstOnline(String itsSensor) throws Exception {
    poll(published(QUOTA, home.sensor("room")));
    run(1);
    awaitAvailable("room", true);
    try (var second =
        new Bench(
            Files.createDirectory(folder.resolve("second")),
            MIDNIGHT,
            published(QUOTA, home.sensor(itsSensor)))) {
      second.run(Duration.ofSeconds(1));
      eventually(
          () ->
              assertThat(broker.retained())
                  .extractingFromEntries(Object::toString)
                  .filteredOn(entry -> entry.toString().matches("pullwise/poller/.+/status=online"))
                  .hasSize(2));
      awaitAvailable(itsSensor, true);
    }

    awaitAvailable("room", true);
    assertThat(broker.heard).doesNotContain(STATUS + " offline");
    assertThat(isAvailable(broker.retained(), itsSensor)).isEqualTo(itsSensor.equals("room"));
  }

  @Test
  void putsTheSharedStatusRightAfterAnothersWill() throws Exception {
    poll(published(QUOTA, home.sensor("room")));
    run(1);
    awaitAvailable("room", true);
    broker.publish(STATUS, "offline", true);

    awaitAvailable("room", true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void clearsASensorThatHasGone(boolean listedItsTopics) throws Exception {
    poll(published(QUOTA, home.sensor("room"), home.sensor("hall")));
    run(4);
    awaitAvailable("room", true);
    bench.close();
    if (!listedItsTopics) {
      Files.delete(folder.resolve("out/mqtt.json"));
    }
    bench.restartWith(published(QUOTA, home.sensor("lounge"), home.sensor("hall")));
    run(4);

    awaitAvailable("lounge", true);
    awaitAvailable("hall", true);
    assertThat(broker.retained().toString()).doesNotContain("room");
    assertThat(folder.resolve("out/mqtt.json")).content().doesNotContain("room");
  }

  @Test
  void anOldReadingIsOfflineAlsoAfterARestart() throws Exception {
    poll(published(QUOTA, home.sensor("room")));
    run(1);
    home.status =
        headers -> {
          headers.add("Retry-After", "36000");
          return 429;
        };
    run(18);
    awaitAvailable("room", true);
    run(2);
    awaitAvailable("room", false);
    assertThat(bench.log)
        .contains(
            "\"room\" is offline. There is no reading from the last 20 s. Its server asked for a"
                + " pause.");

    broker.publish("pullwise/room/availability", "online", true);
    bench.restart();
    awaitAvailable("room", false);
    assertThat(broker.retained()).containsEntry("pullwise/room/time", "2026-06-01T00:00:00.000Z");
  }

  @Test
  void aFailingSensorStaysOfflineThroughARestartUnderALongerMaxAge() throws Exception {
    poll(published(QUOTA, home.sensor("room")));
    run(1);
    home.status = headers -> 500;
    run(10);
    awaitAvailable("room", false);
    bench.restartWith(published("{queries: 100, per: 1d}", home.sensor("room")));
    awaitAvailable("room", false);

    home.status = headers -> 200;
    run(1);
    awaitAvailable("room", true);
  }

  @Test
  void publishesAReadingThatHasNotChanged() throws Exception {
    poll(published(QUOTA, home.sensor("flat", "pointer: /flat")));
    for (int readings = 1; readings <= 3; readings++) {
      while (bench.readings.size() < readings) {
        bench.run(Duration.ofMillis(100));
      }
      eventually(
          () ->
              assertThat(Collections.frequency(broker.heard, "pullwise/flat 5"))
                  .isEqualTo(bench.readings.size()));
    }

    assertThat(broker.retained()).containsEntry("pullwise/flat/time", bench.readings.get(2).time());
  }

  @Test
  void aCounterIsFitForTheEnergyPage() throws Exception {
    poll(
        published(QUOTA, home.sensor("energy", "pointer: /wh"))
            + "source: {unit: Wh}\nhome_assistant: {state_class: total_increasing}");
    run(1);
    awaitAvailable("energy", true);
    for (int second = 0; second < 60; second++) {
      run(1);
    }
    eventually(
        () ->
            assertThat(broker.retained())
                .containsEntry(
                    "pullwise/energy/time", bench.readings.get(bench.readings.size() - 1).time()));
    Map<String, String> retained = broker.retained();

    assertThat(config(retained, "energy").toString())
        .contains("\"state_class\":\"total_increasing\"", "\"device_class\":\"energy\"");
    assertThat(config(retained, "energy (estimate)").has("state_class")).isFalse();
    assertThat(
            Double.parseDouble(retained.get("pullwise/energy/estimate"))
                - Double.parseDouble(retained.get("pullwise/energy")))
        .isBetween(0.0, 10.0);
  }

  @Test
  void anAskIsAnsweredAtOnceUnlessItWasRetained() throws Exception {
    broker.publish("pullwise/hall/ask", "PRESS", true);
    poll(published("{queries: 100, per: 1d}", home.sensor("room"), cloud.sensor("hall")));
    run(120);
    awaitAvailable("room", true);
    home.requests.clear();
    cloud.requests.clear();

    broker.publish(
        config(broker.retained(), "room (ask now)").get("command_topic").asText(), "PRESS", false);
    eventually(
        () -> {
          bench.settle();
          assertThat(home.requests).hasSize(1);
        });
    assertThat(cloud.requests).isEmpty();
  }

  @Test
  void saysEachNewCauseOfNotReachingTheBroker() throws Exception {
    broker.stop();
    poll(published(QUOTA, home.sensor("room")));
    eventually(() -> assertThat(bench.log).isNotEmpty());
    broker.start(true);

    eventually(() -> assertThat(bench.log).last().asString().contains("refuses the log-in"));
    assertThat(bench.poller.plan.broker().orElseThrow().trouble())
        .hasValueSatisfying(cause -> assertThat(cause).contains("refuses the log-in"));
  }

  @Test
  void aReadingIsNotPassedOffUnderANewScale() throws Exception {
    poll(
        published(
            "{queries: 100, per: 1d}",
            home.sensor("room", "pointer: /flat"),
            cloud.sensor("hall")));
    run(1);
    awaitAvailable("room", true);
    bench.restartWith(
        published(
            "{queries: 100, per: 1d}",
            home.sensor("room", "pointer: /flat, scale: 0.001"),
            cloud.sensor("hall", "pointer: /v, timeout: 5s")));
    awaitAvailable("room", false);
    awaitAvailable("hall", true);

    run(1);
    awaitAvailable("room", true);
    assertThat(broker.retained()).containsEntry("pullwise/room", "0.005");
  }
}
