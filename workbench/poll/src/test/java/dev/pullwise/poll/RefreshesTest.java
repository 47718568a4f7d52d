package dev.pullwise.poll;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Services that say when they took a reading. */
class RefreshesTest {
  @TempDir Path folder;

  /** The time of the reading in each answer. */
  private final List<Long> seen = new ArrayList<>();

  private Bench bench(String quota, LongUnaryOperator taken) throws IOException {
    var bench =
        new Bench(
            Files.createTempDirectory(folder, ""),
            "2026-06-01T00:00:00Z",
            "{sensors: [{name: a, device: {time_pointer: /t}}], policy: {kind: adaptive, minimize:"
                + " error, prior: none}, budget: {quota: ["
                + quota
                + "]}}");
    seen.clear();
    bench.answers =
        (sensor, now) -> {
          seen.add(taken.applyAsLong(now));
          return Answer.of(
              List.of(
                  Outcome.of(Math.sin(taken.applyAsLong(now) / 1e6))
                      .takenAt(Instant.ofEpochMilli(taken.applyAsLong(now)))));
        };
    return bench;
  }

  /** Each upload shows up after the lag, and up to the jitter later. */
  private static LongUnaryOperator uploads(long period, long phase, long lag, long jitter) {
    return now -> {
      long last = (now - phase - lag) / period * period + phase;
      return now >= last + lag + new SplittableRandom(last).nextLong(jitter + 1)
          ? last
          : last - period;
    };
  }

  private static long missed(List<Long> seen, long period) {
    return (Collections.max(seen) - Collections.min(seen)) / period
        + 1
        - seen.stream().distinct().count();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {queries: 21, per: 1m, resets: '00:00 UTC'}  | 3000   | 2857
          {queries: 21, per: 1m}                       | 3000   | 2857
          {queries: 300, per: 1d, resets: '00:00 UTC'} | 300000 | 288000
          {queries: 300, per: 1d}                      | 300000 | 288000
          """)
  void missesNoMoreUploadsThanATimerAndAsksJustAfterEach(String quota, long period, long timersWait)
      throws IOException {
    var random = new Random(1);
    for (int draw = 0; draw < 8; draw++) {
      long lag = draw % 2 * random.nextLong(period / 2);
      LongUnaryOperator service = uploads(period, draw < 2 ? 0 : random.nextLong(period), lag, 0);
      try (Bench bench = bench(quota, service)) {
        bench.restartAfter(random.nextLong(20 * period));
        long start = bench.trueTime;
        bench.run(Duration.ofMillis(320 * period));
        List<Long> byATimer =
            LongStream.iterate(start, time -> time < bench.trueTime, time -> time + timersWait)
                .map(service)
                .boxed()
                .toList();

        assertThat(missed(seen, period))
            .as("draw " + draw)
            .isLessThanOrEqualTo(missed(byATimer, period));
        assertThat(bench.readings)
            .extracting(PollFolder.Reading::wall)
            .containsExactlyElementsOf(seen.stream().distinct().toList());
        assertThat(
                IntStream.range(200, 300)
                    .mapToLong(at -> bench.queries.get(at) - seen.get(at) - lag)
                    .average()
                    .orElseThrow())
            .isLessThan(0.15 * period);
        assertThat(bench.log).isEmpty();
      }
    }
  }

  @Test
  void allowsForUploadsThatShowUpUnevenly() throws IOException {
    try (Bench bench =
        bench(
            "{queries: 300, per: 1d, resets: '00:00 UTC'}",
            uploads(300_000, 70_000, 10_000, 45_000))) {
      bench.run(Duration.ofDays(3));

      assertThat(missed(seen, 300_000)).isZero();
    }
  }

  @Test
  void aSlowServiceSavesTheQuotaAndStaysOnlineAlsoAfterARestart() throws IOException {
    try (Bench bench = bench("{queries: 6, per: 1m}", uploads(300_000, 0, 0, 0))) {
      bench.run(Duration.ofMinutes(22));
      bench.queries.clear();
      bench.log.clear();
      bench.run(Duration.ofHours(1));
      assertThat(bench.queries).hasSizeBetween(12, 15);
      assertThat(bench.slowedBy()).contains(Holdup.Reason.NO_NEW_READING);

      bench.restart();
      bench.run(Duration.ofMinutes(20));
      assertThat(bench.log).noneMatch(line -> line.contains("offline"));
      assertThat(bench.readings).doesNotHaveDuplicates();
    }
  }

  @Test
  void frozenDataGoOfflineAndComeBack() throws IOException {
    var frozenAt = new AtomicLong(Long.MAX_VALUE);
    try (Bench bench =
        bench("{queries: 21, per: 1m}", now -> Math.min(now, frozenAt.get()) / 3000 * 3000)) {
      bench.run(Duration.ofMinutes(1));
      frozenAt.set(bench.trueTime);
      bench.run(Duration.ofSeconds(28));
      assertThat(bench.log).isEmpty();
      bench.run(Duration.ofSeconds(2));
      assertThat(bench.log)
          .singleElement()
          .asString()
          .contains("offline", "by its own time the reading is over 29 s old");

      bench.restart();
      bench.run(Duration.ofMinutes(1));
      assertThat(bench.poller.sensors.get(0).isOnline(bench.poller.ledger.now())).isFalse();
      frozenAt.set(Long.MAX_VALUE);
      bench.run(Duration.ofSeconds(4));
      assertThat(bench.log).endsWith("\"a\" is online again.");
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 1000, 60_000})
  void aServiceThatOutrunsTheQuotaIsLeftToThePolicy(long period) throws IOException {
    try (Bench bench = bench("{queries: 100, per: 1d}", uploads(period, 0, 0, 0))) {
      bench.run(Duration.ofDays(2));

      assertThat(bench.poller.links.get(0).refreshes.orElseThrow().dueAt())
          .isEqualTo(Refreshes.NEVER);
      assertThat(bench.queries).hasSizeGreaterThan(170);
    }
  }

  @Test
  void aTimeFromTheFutureIsNoReading() throws IOException {
    try (Bench bench = bench("{queries: 100, per: 1d}", now -> now + 7_200_000)) {
      bench.run(Duration.ofMinutes(1));

      assertThat(bench.readings).isEmpty();
      assertThat(bench.poller.sensors.get(0).lastCause).contains("2 h ahead", "source.zone");
    }
  }

  @Test
  void oneTimeThatIsAheadHidesNoLaterReading() throws IOException {
    try (Bench bench =
        bench("{queries: 60, per: 1m}", now -> seen.size() == 2 ? now + 240_000 : now)) {
      bench.run(Duration.ofMinutes(1));

      assertThat(bench.readings).hasSameSizeAs(bench.queries).hasSizeGreaterThan(40);
    }
  }

  @Test
  void aRestartDoesNotReviveAFrozenServiceWhoseClockIsAhead() throws IOException {
    try (Bench bench =
        bench(
            "{queries: 60, per: 1m}",
            now -> Instant.parse("2026-06-01T00:02:00Z").toEpochMilli())) {
      bench.run(Duration.ofSeconds(20));
      bench.restart();
      bench.run(Duration.ofSeconds(2));

      assertThat(bench.poller.sensors.get(0).isOnline(bench.poller.ledger.now())).isFalse();
    }
  }

  /** The first request is so near a reset that it counts on both sides, and none is left over. */
  @Test
  void doesNotLookForTheLagWithAQueryThatAnUploadNeeds() throws IOException {
    try (Bench bench =
        bench("{queries: 21, per: 1m, resets: '00:00 UTC'}", uploads(3000, 226, 973, 0))) {
      bench.restartAfter(59_813);
      bench.run(Duration.ofMinutes(2));

      assertThat(missed(seen, 3000)).isZero();
    }
  }
}
