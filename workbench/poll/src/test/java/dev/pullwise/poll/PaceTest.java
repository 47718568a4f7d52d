package dev.pullwise.poll;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.poll.Holdup.Reason;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What slows a poller down, what must not, and that it says so. */
class PaceTest extends ServicesTest {
  private static final String DAILY = "{queries: 100, per: 1d, resets: '00:00 UTC'}";
  private static final String TIMER = "policy: {kind: periodic}\n";

  @ParameterizedTest
  @CsvSource({
    "0, 60, , false",
    "100, 60, , false",
    "100, , , false",
    "100, , 60, false",
    "0, 60, , true",
    "0, , , true",
    "100, 60, 60, true"
  })
  void aCountThatRefillsEachMinuteIsNotTheDays(
      int reserve, String limit, String reset, boolean counts) throws IOException {
    cloud.status =
        headers -> {
          headers.add(
              "X-RateLimit-Remaining",
              "" + (counts ? 60 - cloud.requestsSince(bench.trueTime / 60_000 * 60_000) : 59));
          Optional.ofNullable(limit).ifPresent(value -> headers.add("X-RateLimit-Limit", value));
          Optional.ofNullable(reset).ifPresent(value -> headers.add("X-RateLimit-Reset", value));
          return 200;
        };
    poll(
        scenario(
            "{queries: 2880, per: 1d, resets: '00:00 UTC', reserve: " + reserve + "}",
            cloud.sensor("room")));
    run(1800);

    assertThat(cloud.requests).as("a timer makes 58 to 60").hasSizeGreaterThan(48);
    assertThat(bench.log).isEmpty();
  }

  /** The service's day has 40 s and 40 requests, and another client takes 15 of them. */
  @ParameterizedTest
  @CsvSource({"timed, 0", "bare, 0", "bare, 13", "bare, 31", "suffixed, 7", "suffixed, 24"})
  void leavesTheReserveInEachFormOfHeader(String form, int startSecond) throws IOException {
    List<Long> lefts = new CopyOnWriteArrayList<>();
    cloud.status =
        headers -> {
          long second = bench.trueTime % 40_000 / 1000;
          long left =
              40
                  - cloud.requestsSince(bench.trueTime / 40_000 * 40_000)
                  - Math.max(0, Math.min(15, second - 4));
          lefts.add(left);
          if (form.equals("suffixed")) {
            headers.add("X-RateLimit-Remaining-day", "" + left);
            headers.add("X-RateLimit-Remaining-minute", "19");
          } else {
            headers.add(
                "RateLimit",
                "\"perday\";r=" + left + (form.equals("timed") ? ";t=" + (40 - second) : ""));
          }
          return left < 0 ? 429 : 200;
        };
    poll(scenario("{queries: 40, per: 40s, reserve: 8}", cloud.sensor("room")));
    bench.restartAfter(1000L * startSecond);
    run(240);

    assertThat(lefts).as("it can use 17 a day").hasSizeGreaterThan(85).allMatch(left -> left >= 8);
  }

  @Test
  void aServerWhoseWindowSlidesAsOursDoesSlowsNothing() throws IOException {
    cloud.status =
        headers -> {
          headers.add(
              "X-RateLimit-Remaining", "" + (40 - cloud.requestsSince(bench.trueTime - 40_000)));
          return 200;
        };
    poll(scenario("{queries: 40, per: 40s, reserve: 8}", cloud.sensor("room")));
    run(160);

    assertThat(cloud.requests).hasSizeGreaterThan(115);
  }

  @Test
  void aRequestCountsAgainstTheServerThatItWentTo() throws IOException {
    poll(scenario("{queries: 300, per: 1m}", home.sensor("meter")));
    run(8);
    bench.restartWith(
        scenario(
            "{queries: 300, per: 1m, sensors: [renamed]}, {queries: 10, per: 1d, sensors: [cloud]}",
            home.sensor("renamed"),
            cloud.sensor("cloud")));
    run(1);
    assertThat(cloud.requests).hasSize(1);

    bench.restartWith(scenario("{queries: 10, per: 1d}", home.sensor("third")));
    home.requests.clear();
    run(1);
    assertThat(home.requests).as("a new name frees nothing").isEmpty();
    assertThat(bench.log)
        .containsExactly(
            "poll asks at under half of what the quota of 10 per 1d allows. Earlier requests have"
                + " used the quota up, or have run ahead of its pace. No query can go for 24 h.");
  }

  @Test
  void aBare429WaitsAsLongAsATimer() throws IOException {
    cloud.status = headers -> 429;
    poll(scenario(DAILY, cloud.sensor("room")));
    run(17 * 60);

    assertThat(cloud.requests).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 8, 20, 47})
  void aLoneDeviceIsBackWithinATimersWait(int hoursDown) throws IOException {
    poll(scenario(DAILY, cloud.sensor("inverter")));
    run(3600);
    cloud.status = headers -> 500;
    run(3600L * hoursDown);
    cloud.status = headers -> 200;
    bench.readings.clear();
    run(865 + 44);

    assertThat(bench.readings).isNotEmpty();
    assertThat(bench.log)
        .contains("\"inverter\" is offline. The last 3 queries failed.")
        .endsWith("\"inverter\" is online again.");
  }

  @Test
  void aLongMinGapOutlastsARestartAndLeavesTheSensorOnline() throws IOException {
    poll(scenario("{queries: 2000, per: 1d}", cloud.sensor("room", "pointer: /v, min_gap: 15m")));
    run(20 * 60);
    bench.restart();
    run(41 * 60);

    assertThat(cloud.requests).hasSize(5);
    assertThat(cloud.requests.get(2) - cloud.requests.get(1)).isGreaterThanOrEqualTo(900_000);
    assertThat(bench.slowedBy()).contains(Reason.MIN_GAP);
    assertThat(bench.log).noneMatch(line -> line.contains("offline"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PAUSE          | 429 | Retry-After: 36000            |
          SERVER_COUNT   | 200 | RateLimit: "day";r=20;t=80000 |
          SLOTS          | 200 | A: b                          | slot_duration: 1h
          POLICY         | 200 | A: b                          | policy: {kind: periodic, rate: 0.01}
          """)
  void saysWhyItAsksLittle(Reason reason, int status, String header, String keys)
      throws IOException {
    cloud.status =
        headers -> {
          headers.add(header.split(": ", 2)[0], header.split(": ", 2)[1]);
          return status;
        };
    poll(scenario(DAILY, cloud.sensor("room")) + requireNonNullElse(keys, ""));
    run(8 * 3600);

    assertThat(bench.slowedBy()).contains(reason);
    assertThat(bench.log)
        .filteredOn(line -> line.contains("under half"))
        .singleElement()
        .asString()
        .contains(reason.sentence);
  }

  @Test
  void saysNothingAtAFullPace() throws IOException {
    poll(scenario(DAILY, cloud.sensor("room"), cloud.sensor("flat", "pointer: /flat")) + TIMER);
    run(36 * 3600);

    assertThat(bench.log).isEmpty();
  }

  @Test
  void leavesTheReserveOfAQuotaThatIsSmallerThanTheScenarioSays() throws IOException {
    List<Long> lefts = new CopyOnWriteArrayList<>();
    cloud.status =
        headers -> {
          lefts.add(10 - cloud.requestsSince(bench.trueTime / 30_000 * 30_000));
          headers.add(
              "RateLimit",
              "limit=10, remaining="
                  + lefts.get(lefts.size() - 1)
                  + ", reset="
                  + (30 - bench.trueTime % 30_000 / 1000));
          return 200;
        };
    poll(scenario("{queries: 20, per: 30s, reserve: 2}", cloud.sensor("room")));
    run(120);

    assertThat(Collections.min(lefts)).isEqualTo(2);
    assertThat(bench.log)
        .isNotEmpty()
        .allMatch(line -> line.contains(Reason.SERVER_COUNT.sentence));
  }
}
