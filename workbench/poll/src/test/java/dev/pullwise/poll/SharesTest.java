package dev.pullwise.poll;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.sensing.device.Answer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who gets how much of a quota. */
class SharesTest {
  private static final String LEARNS = "kind: adaptive, minimize: error, prior: none";
  private static final Duration DAY = Duration.ofDays(1);

  @TempDir Path folder;

  private Bench bench(String quotas, String policy) throws IOException {
    var bench =
        new Bench(
            folder,
            "2026-06-01T00:00:00Z",
            "{slot_duration: 1m, source: {zone: UTC}, sensors: [{name: a}, {name: b}, {name: c}],"
                + " budget: {quota: ["
                + quotas
                + "]}, policy: {"
                + policy
                + "}}");
    bench.answers = SharesTest::wave;
    return bench;
  }

  private static Answer wave(String sensor, long time) {
    return Bench.reading(Math.sin(time * 2 * Math.PI / DAY.toMillis()));
  }

  @Test
  void aQuotaMayCoverSomeSensorsAndKeepAReserve() throws IOException {
    try (Bench bench =
        bench(
            "{queries: 30, per: 1d, resets: '00:00 UTC', reserve: 10, sensors: [a]}, {queries: 300,"
                + " per: 1d, resets: '00:00 UTC'}",
            LEARNS)) {
      bench.run(Duration.ofHours(12));
      assertThat(bench.timesAsked("a")).as("paced, and not spent at once").isBetween(7, 13);
      bench.restart();
      bench.run(Duration.ofHours(12));

      assertThat(bench.timesAsked("a")).isBetween(17, 20);
      assertThat(bench.asked).hasSizeBetween(270, 300);
    }
  }

  @ParameterizedTest
  @CsvSource({"5, 5", "5000, 100"})
  void believesAServerOnlyWhenItSaysLess(int left, int most) throws IOException {
    try (var bench =
        new Bench(
            folder,
            "2026-06-01T00:00:00Z",
            "{slot_duration: 1m, budget: {quota: [{queries: 100, per: 1d}]}, sensors: [{name: a}],"
                + " policy: {kind: periodic, rate: 1}}")) {
      bench.answers =
          (sensor, time) ->
              wave(sensor, time)
                  .limitedBy(
                      Duration.ZERO,
                      bench.asked.size() == 1
                          ? List.of(new Answer.Left("", left - 1, DAY, 0, null))
                          : List.of());
      bench.run(Duration.ofMinutes(3));
      bench.restart();
      bench.run(Duration.ofHours(20));

      assertThat(bench.asked).hasSize(most);
    }
  }

  @Test
  void aPauseIsSaidAtEachStartAndCanBeLifted() throws IOException {
    try (Bench bench = bench("{queries: 300, per: 1d}", LEARNS)) {
      bench.answers =
          (sensor, time) -> Answer.failed("HTTP 429").limitedBy(Duration.ofDays(365), List.of());
      bench.run(Duration.ofHours(1));
      bench.restart();
      assertThat(bench.poller.pauses())
          .hasSize(3)
          .allMatch(said -> said.contains("23 h") && said.contains("--lift-pauses"));

      bench.poller.liftPauses();
      bench.restart();
      assertThat(bench.poller.pauses()).isEmpty();
    }
  }

  @Test
  void turnsGoOnFromNowAfterARestart() throws IOException {
    try (Bench bench = bench("{queries: 300, per: 1d}", "kind: periodic")) {
      bench.answers =
          (sensor, time) ->
              sensor.equals("a") ? Answer.failed("cannot connect") : wave(sensor, time);
      bench.run(DAY);
      bench.restart();
      bench.answers = SharesTest::wave;
      bench.asked.clear();
      bench.run(Duration.ofHours(3));

      assertThat(bench.timesAsked("a")).isCloseTo(bench.timesAsked("b"), within(1));
    }
  }

  @Test
  void neitherAWildReadingNorABrokenSensorUpsetsTheShares() throws IOException {
    try (Bench bench = bench("{queries: 300, per: 1d}", LEARNS)) {
      bench.answers =
          (sensor, time) ->
              sensor.equals("c")
                  ? Answer.failed("no number")
                  : sensor.equals("a") && bench.timesAsked("a") == 20
                      ? Bench.reading(-2147483648.0)
                      : wave(sensor, time);
      bench.run(DAY);
      assertThat(bench.timesAsked("c")).isLessThan(20);
      bench.asked.clear();
      bench.run(DAY);

      assertThat(bench.timesAsked("a")).isCloseTo(bench.timesAsked("b"), withinPercentage(25));
    }
  }

  @Test
  void aLargeFleetStartsLittleByLittle() throws IOException {
    try (var bench =
        new Bench(
            folder,
            "2026-06-01T00:00:00Z",
            "{slot_duration: 10s, budget: {quota: [{queries: 24000, per: 1d}]}, policy: {"
                + LEARNS
                + "}, sensors: "
                + IntStream.range(0, 200).mapToObj(sensor -> "{name: s" + sensor + "}").toList()
                + "}")) {
      bench.run(Duration.ofMinutes(1));
      assertThat(bench.asked).hasSizeLessThan(40);
      bench.run(Duration.ofMinutes(24));

      assertThat(new HashSet<>(bench.asked)).hasSize(200);
    }
  }

  @Test
  void learnsTheEstimateAgainFromItsFolder() throws IOException {
    try (Bench bench = bench("{queries: 24, per: 1d}", "kind: periodic")) {
      bench.run(DAY.multipliedBy(12));
      bench.restart();
      SensorStatus sensor = bench.poller.sensors.get(0);
      double[] errors = new double[2];
      for (int step = 0; step < 48; step++) {
        bench.run(Duration.ofMinutes(15));
        double truth = wave("a", bench.trueTime).outcomeOf(0).reading();
        errors[0] += Math.abs(bench.poller.estimate(sensor) - truth);
        errors[1] += Math.abs(sensor.reading() - truth);
      }

      assertThat(errors[0]).isLessThan(0.4 * errors[1]);
    }
  }
}
