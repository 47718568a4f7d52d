package dev.pullwise.poll;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.files.InputException;
import dev.pullwise.sensing.device.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PollerTest {
  private static final String MIDNIGHT = "2026-05-31T22:00:00Z";
  private static final String DAILY = "{queries: 100, per: 1d, resets: '00:00 Europe/Berlin'}";

  @TempDir Path folder;

  private Bench bench(String start, String quotas, String policy) throws IOException {
    return new Bench(
        folder,
        start,
        "{slot_duration: 1m, sensors: [{name: a}, {name: b}], budget: {quota: ["
            + quotas
            + "]}, policy: {"
            + policy
            + "}}");
  }

  private Bench bench(String start, String quotas) throws IOException {
    return bench(start, quotas, "kind: adaptive, minimize: error, prior: none");
  }

  @ParameterizedTest
  @CsvSource({"2026-03-14T23:00:00Z, -1", "2026-10-09T22:00:00Z, 1"})
  void keepsAndUsesEachDayOfAMonthInWhichTheClocksChange(String start, int hoursGained)
      throws IOException {
    try (Bench bench = bench(start, DAILY + ", {queries: 3, per: 10m}")) {
      bench.run(Duration.ofDays(30).plusHours(hoursGained));

      assertThat(bench.perDay("Europe/Berlin"))
          .hasSize(30)
          .allSatisfy(queries -> assertThat(queries).isBetween(90L, 100L));

      assertThat(bench.mostWithin(Duration.ofMinutes(10))).isLessThanOrEqualTo(3);
    }
  }

  @Test
  void holdsItsMemoryFlat() throws IOException {
    try (Bench bench = bench(MIDNIGHT, "{queries: 300, per: 1d}")) {
      List<Long> sizes = new ArrayList<>();
      for (int week = 0; week < 4; week++) {
        bench.run(Duration.ofDays(8));
        sizes.add(reachable(bench.poller, Collections.newSetFromMap(new IdentityHashMap<>())));
      }

      // Each stretch adds some 2,300 queries and readings.
      assertThat(Collections.max(sizes) - sizes.get(0)).isLessThan(1100);
      assertThat(folder.resolve("out/queries.jsonl")).content().hasSizeLessThan(500_000);
    }
  }

  /** Counts what the poller's own objects hold, through their fields and collections. */
  private static long reachable(Object held, Set<Object> seen) {
    if (held == null || held instanceof Bench || !seen.add(held)) {
      return 0;
    }
    Stream<?> parts =
        held instanceof Collection<?> items
            ? items.stream()
            : held instanceof Map<?, ?> map
                ? map.values().stream()
                : held instanceof Object[] array
                    ? Stream.of(array)
                    : !held.getClass().getName().startsWith("dev.pullwise")
                        ? Stream.empty()
                        : Stream.of(held.getClass().getDeclaredFields())
                            .filter(java.lang.reflect.Field::trySetAccessible)
                            .map(
                                field ->
                                    org.junit.platform.commons.support.ReflectionSupport
                                        .tryToReadFieldValue(field, held)
                                        .toOptional()
                                        .orElse(null));
    return 1 + parts.mapToLong(part -> reachable(part, seen)).sum();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kind: adaptive, minimize: error, prior: none | false",
        "kind: adaptive, minimize: error, prior: none | true",
        "kind: effect-aware | false",
        "kind: periodic | false",
        "kind: oldest-first | false"
      })
  void usesMostOfASlidingQuota(String policy, boolean constant) throws IOException {
    try (Bench bench = bench(MIDNIGHT, "{queries: 40, per: 5h}", policy)) {
      if (constant) {
        bench.answers = (sensor, time) -> Bench.reading(1);
      }
      bench.run(Duration.ofHours(50));

      assertThat(bench.mostWithin(Duration.ofHours(5))).isLessThanOrEqualTo(40);
      assertThat(bench.queries.size()).isGreaterThanOrEqualTo(360);
    }
  }

  @Test
  void aTimerThatRetriesLeavesRoomForTheLossThatItIsToldOf() throws IOException {
    int byTheTimer;
    try (Bench bench = bench(MIDNIGHT, "{queries: 40, per: 5h}", "kind: periodic")) {
      bench.run(Duration.ofHours(50));
      byTheTimer = bench.queries.size();
    }
    folder = Files.createDirectory(folder.resolve("retrying"));
    try (Bench bench = bench(MIDNIGHT, "{queries: 40, per: 5h}", "kind: periodic-retry")) {
      bench.run(Duration.ofHours(50));

      // Nothing is lost here, so the default loss of 0.2 leaves a fifth of the timer's queries
      // unspent.
      assertThat(bench.queries.size()).isCloseTo(byTheTimer * 4 / 5, within(3));
    }
  }

  @Property(seed = "1", tries = 12)
  void noRestartOrJumpOfTheClockOverspends(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    folder = Files.createTempDirectory("poll");
    try (Bench bench =
        bench(
            MIDNIGHT,
            "{queries: 30, per: 1d, resets: '00:00 Europe/Berlin'}, {queries: 4, per: 1h}")) {
      for (int turn = 0; turn < 12; turn++) {
        bench.run(Duration.ofMinutes(random.nextInt(700)));
        bench.clockError = random.nextBoolean() ? 0 : (long) (random.nextGaussian() * 864e5);
        if (random.nextBoolean()) {
          bench.restart();
        }
      }

      assertThat(bench.perDay("Europe/Berlin")).isNotEmpty().allMatch(queries -> queries <= 30);
      assertThat(bench.mostWithin(Duration.ofHours(1))).isLessThanOrEqualTo(4);
    } finally {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }

  @Test
  void aRebootWithAnOldClockFreesNothing() throws IOException {
    try (Bench bench = bench(MIDNIGHT, "{queries: 10, per: 1d}", "kind: periodic, rate: 1")) {
      bench.run(Duration.ofHours(1));
      bench.boot = "second";
      bench.bootedAt = bench.trueTime;
      bench.clockError = -bench.trueTime;
      bench.restart();
      bench.run(Duration.ofHours(1));
      bench.clockError = 0;
      bench.run(Duration.ofHours(21));

      assertThat(bench.queries).hasSize(10);
      assertThat(NextQuery.of(bench.poller, bench.poller.sensors.get(0)).why())
          .isEqualTo("The quota of 10 per 1d is used up.");
    }
  }

  @Test
  void aPauseOutlastsARestart() throws IOException {
    try (Bench bench = bench(MIDNIGHT, DAILY)) {
      bench.answers =
          (sensor, time) -> Answer.failed("HTTP 429").limitedBy(Duration.ofHours(3), List.of());
      bench.run(Duration.ofMinutes(5));
      bench.restart();
      bench.run(Duration.ofMinutes(174));
      assertThat(bench.asked).containsExactly("a", "b");
      assertThat(NextQuery.of(bench.poller, bench.poller.sensors.get(0)).why())
          .contains("asked for a pause");

      bench.run(Duration.ofMinutes(3));
      assertThat(bench.asked).hasSize(4);
      assertThat(folder.resolve("out/failures.csv"))
          .content()
          .contains("HTTP 429, and a pause of 3 h");
    }
  }

  @Test
  void eachRedirectIsPaidFor() throws IOException {
    try (Bench bench = bench(MIDNIGHT, "{queries: 7, per: 1d}")) {
      bench.answers = (sensor, time) -> Answer.step("HTTP 302");
      bench.run(Duration.ofHours(20));

      assertThat(bench.queries).hasSize(7);
    }
  }

  @Test
  void backsOffFromADeadSensorAndRemembersWhichOneMoves() throws IOException {
    try (Bench bench = bench(MIDNIGHT, DAILY)) {
      var random = new Random(1);
      bench.answers =
          (sensor, time) -> Bench.reading(sensor.equals("a") ? random.nextGaussian() : time / 1e9);
      bench.run(Duration.ofDays(4));
      bench.restart();
      bench.asked.clear();
      bench.run(Duration.ofHours(6));
      assertThat(Collections.frequency(bench.asked, "a"))
          .isGreaterThan(2 * Collections.frequency(bench.asked, "b"));
      assertThat(NextQuery.of(bench.poller, bench.poller.sensors.get(1)).why())
          .contains("waits longer");

      bench.answers =
          (sensor, time) ->
              sensor.equals("a") ? Answer.failed("cannot connect") : Bench.reading(time / 1e9);
      bench.run(Duration.ofDays(8));
      bench.asked.clear();
      bench.run(Duration.ofDays(1));
      assertThat(Collections.frequency(bench.asked, "a")).isBetween(1, 10);
    }
  }

  @Test
  void goesOnFromAFolderOfFormatOneWithCutLines() throws IOException {
    Path out = Files.createDirectory(folder.resolve("out"));
    Files.writeString(
        out.resolve("queries.jsonl"),
        """
        {"format":1}
        {"kind":"CLOCK","at":1000,"wall":1780264800000,"uptime":5,"name":"another boot"}
        {"kind":"SENT","at":1000,"until":12000}
        {"kind":"ENDED","at":1001,"until":12000}
        {"kind":"SENT","at":2000,"until":13000}
        {"kind":"PAUSE","at":2000,"until":9000000,"name":"b"}
        {"kind":"SE\
        """);
    Files.writeString(
        out.resolve("readings.csv"),
        "time,sensor,reading\n2026-05-31T22:00:00.001Z,a,21.5\n2026-05-31T22:00:01.000Z,a,2");
    try (Bench bench =
        bench("2026-05-31T22:01:00Z", "{queries: 3, per: 1d}", "kind: periodic, rate: 1")) {
      bench.answers = (sensor, time) -> Bench.reading(22);
      bench.run(Duration.ofHours(1));

      assertThat(bench.asked).containsExactly("a");
      assertThat(Files.readAllLines(out.resolve("readings.csv")))
          .extracting(row -> row.substring(row.lastIndexOf(',') + 1))
          .containsExactly("reading", "21.5", "22");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "queries.jsonl | {\"format\":4}~ | later release",
        "queries.jsonl | {\"format\":1}~oops~{}~ | queries.jsonl:2: is damaged",
        "readings.csv | my,notes~ | did not write it"
      })
  void refusesAFolderThatItCannotVouchFor(String file, String text, String cause)
      throws IOException {
    Path path =
        Files.writeString(
            Files.createDirectory(folder.resolve("out")).resolve(file), text.replace('~', '\n'));

    assertThatThrownBy(() -> bench(MIDNIGHT, DAILY))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
    assertThat(path).hasContent(text.replace('~', '\n'));
  }

  @Test
  void tracksALogBetterThanATimerWithTheSameQuota() throws IOException {
    double[] light =
        Files.readAllLines(Path.of("../../examples/greenhouse.csv")).stream()
            .filter(row -> row.contains(",light,"))
            .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[2]))
            .toArray();
    List<Double> errors = new ArrayList<>();
    for (String kind : List.of("adaptive, minimize: error, prior: none", "periodic")) {
      try (Bench bench =
          new Bench(
              Files.createTempDirectory(folder, ""),
              MIDNIGHT,
              "{slot_duration: 10m, sensors: [{name: a}], budget: {quota: [{queries: 30, per: 1d,"
                  + " resets: '00:00 Europe/Berlin'}]}, policy: {kind: "
                  + kind
                  + "}}")) {
        long start = bench.trueTime;
        LongToDoubleFunction truth = time -> light[(int) ((time - start) / 600_000 % light.length)];
        bench.answers = (sensor, time) -> Bench.reading(truth.applyAsDouble(time));
        double error = 0;
        for (int slot = 0; slot < 4 * light.length; slot++) {
          double now = truth.applyAsDouble(bench.trueTime);
          bench.run(Duration.ofMinutes(10));
          error +=
              bench.queries.isEmpty()
                  ? 0
                  : Math.abs(
                      now - truth.applyAsDouble(bench.queries.get(bench.queries.size() - 1)));
        }
        errors.add(error);
      }
    }

    assertThat(errors.get(0)).isLessThan(0.9 * errors.get(1));
  }

  @ParameterizedTest
  @CsvSource({"UTC, 3", "Asia/Tokyo, 12"})
  void countsTheHoursInTheZoneThatTheyWereFittedIn(String zone, int hour) throws IOException {
    String scenario =
        "{source: {zone: "
            + zone
            + "}, slot_duration: 1m, policy: {kind: adaptive, minimize: error}, budget: {quota:"
            + " [{queries: 100, per: 1d}]}}";
    try (var zoned =
        new Bench(
            Files.createDirectory(folder.resolve("zoned")), "2026-03-02T03:10:00Z", scenario)) {
      zoned.run(Duration.ofMinutes(5));

      assertThat(zoned.poller.pools.get(0).decider().known.hour()).isEqualTo(hour);
    }
  }
}
