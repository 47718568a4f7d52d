package dev.pullwise.launcher.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code fit} makes of doors, meters and wind vanes, and of the exports that they come in. */
class SignalTest {
  private static final Path LOGS = Path.of("src/test/resources/logs");

  @TempDir Path folder;
  private int folders;

  private Call call(String command, Path file, String... options) {
    return Call.of(
        command, file, List.of(options), "--json", "--out", folder.resolve("out-" + folders++));
  }

  private JsonNode fit(String log, String... options) {
    return call("fit", LOGS.resolve(log + ".csv.gz"), options).json();
  }

  private JsonNode measured(JsonNode fit, String policy) {
    return call(
            "run",
            Path.of(fit.get("scenario").asText()),
            "--in-process",
            "--set=policy.kind=" + policy)
        .result()
        .get("measured");
  }

  /** Forty rows that go round these readings, or that rise by each in turn. */
  private Path written(String name, boolean summed, String readings) throws IOException {
    String[] each = readings.split(" ", -1);
    double[] rows =
        IntStream.range(0, 40)
            .mapToDouble(row -> Double.parseDouble(each[row % each.length]))
            .toArray();
    if (summed) {
      Arrays.parallelPrefix(rows, Double::sum);
    }
    return Files.writeString(
        folder.resolve("log.csv"),
        Arrays.stream(rows).mapToObj(String::valueOf).collect(joining("\n", name + "\n", "\n")));
  }

  @ParameterizedTest
  @CsvSource({
    "v, false, 0 0 1 1 1, switch,",
    "v, false, 0 0 255, switch,",
    "v, false, 20 20 21, level, --signal switch",
    "v, true, 1 2 0 1, counter,",
    "total, true, 0 0 0 0 3, counter,",
    "temperature, true, 1 2, level,",
    "v, true, 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 -1, level, --signal counter",
    "WindDir, false, 10 100 200 270, angle,",
    "v, false, 350 359 1 12 3 355, angle,",
    "v, false, 0 2 320 330, level, --signal angle",
    "Power (W), false, 350 359 1 12 3 355, level,",
    "v, false, 10 100 200 270, level,"
  })
  void detectsTheSignalOrNamesTheOption(
      String name, boolean summed, String readings, String signal, String option)
      throws IOException {
    JsonNode fit = call("fit", written(name, summed, readings)).json();
    assertThat(fit.get("signal").asText()).isEqualTo(signal);
    assertThat(fit.at("/readings/read").toString()).containsPattern("\"an? " + signal);
    assertThat(Path.of(fit.get("scenario").asText())).content().contains("signal: " + signal);
    assertThat(
            Pattern.compile("--signal \\w+")
                .matcher(fit.get("warnings").toString())
                .results()
                .map(MatchResult::group))
        .containsExactlyElementsOf(Stream.ofNullable(option).toList());
  }

  @Test
  void refusesASignalThatTheReadingsCannotBe() throws IOException {
    Path log = written("v", false, "1 2 999");
    assertThat(call("fit", log, "--signal=switch").refusal()).contains("more than two");
    assertThat(call("fit", log, "--signal=angle").refusal()).contains("from 1 to 999");
  }

  @Test
  void aSwitchsErrorIsItsShareOfTimeInTheWrongState() throws IOException {
    JsonNode measured =
        measured(
            call("fit", written("v", false, "20 20 70"), "--signal=switch").json(), "periodic");
    assertThat(measured.at("/error/mean").asDouble())
        .isPositive()
        .isCloseTo(measured.at("/wrong/mean").asDouble(), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"door-changes,", "door-ha,", "door-wide, --column=door"})
  void aDoorHoldsUntilItsOwnNextRow(String log, String option) {
    JsonNode fit = option == null ? fit(log) : fit(log, option, "--hold");
    assertThat(fit.at("/readings/mean").asDouble()).isCloseTo(0.006, within(0.0005));
    assertThat(fit.at("/source/edges").toString()).isEqualTo("[0.5]");
  }

  @Test
  void anAngleIsScoredAndSteppedTheShortWayRound() {
    JsonNode fit = fit("wind-north", "--minimize=error");
    double timer = measured(fit, "periodic").at("/error/mean").asDouble();
    assertThat(timer).isBetween(6.0, 8.0);
    // The vane never swings by a quarter of the circle, so only the heartbeat sends.
    assertThat(
            call(
                    "run",
                    Path.of(fit.get("scenario").asText()),
                    "--in-process",
                    "--set=policy.kind=on-change",
                    "--set=policy.delta=90")
                .result()
                .at("/measured/query_rate/mean")
                .asDouble())
        .isLessThan(0.03);
    assertThat(
            measured(fit("wind-north", "--signal=level"), "periodic").at("/error/mean").asDouble())
        .isGreaterThan(100);
  }

  @Test
  void theEstimateFollowsACounterAndLeavesABusySwitchAlone() {
    assertThat(
            measured(fit("counter", "--minimize=error"), "adaptive")
                .at("/estimate_error/mean")
                .asDouble())
        .isLessThan(0.1);
    JsonNode busy = measured(fit("onoff-busy", "--minimize=error"), "adaptive");
    assertThat(busy.get("estimate_error")).isEqualTo(busy.get("error"));
  }

  @Test
  void warnsOfACountersDropouts() {
    assertThat(fit("counter-dropouts").get("warnings").toString())
        .contains("3 dropouts", "--missing 0");
    assertThat(fit("counter-dropouts", "--missing=0", "--minimize=error").get("warnings"))
        .isEmpty();
  }

  @Test
  void leavesHomeAssistantsHourlyStatisticsOutUnlessASlotIsAsLong() {
    JsonNode fit = fit("ha-hourly-then-raw");
    assertThat(fit.at("/readings/used").asInt()).isEqualTo(720);
    assertThat(fit.get("warnings").toString())
        .contains("first 72 rows", "hourly statistics", "start on 2026-02-05");
    assertThat(fit("ha-hourly-then-raw", "--slot=1h").at("/readings/used").asInt()).isEqualTo(792);
  }

  @Test
  void serialDatesGiveWhatWrittenDatesGive() {
    assertThat(measured(fit("serial-dates", "--minimize=error"), "adaptive"))
        .isEqualTo(measured(fit("serial-dates-as-iso", "--minimize=error"), "adaptive"));
  }

  /** In each of a hundred hours, it is open for the last minute. */
  private Path door() throws IOException {
    return Files.writeString(
        folder.resolve("door.csv"),
        IntStream.range(0, 100)
            .mapToObj(
                hour ->
                    (1_770_001_200L + 3600L * hour)
                        + ",0\n"
                        + (1_770_001_200L + 3600L * hour + 3540)
                        + ",1\n")
            .collect(joining("", "time,door\n", "")));
  }

  @Test
  void warnsOfSlotsThatMissASwitchsChangesAndNamesOneThatDoesNot() throws IOException {
    assertThat(call("fit", door(), "--slot=7m").json().get("warnings").toString())
        .contains("of the switch's 199 changes", "--slot 60s");
  }

  @Test
  void setsASwitchsAdviceAgainstSendingNothing() throws IOException {
    Call advised =
        Call.of(
                "advise",
                door(),
                "--slot=60s",
                "--queries-per-day=48",
                "--no-curves",
                "--out",
                folder.resolve("advice"))
            .succeeded();

    assertThat(advised.err()).doesNotContain("changes");
    assertThat(advised.out())
        .contains("slots of 60s")
        .containsPattern(
            "With no messages, assuming the usual state would be wrong for 1.6\\d% of the time");
  }

  @Test
  void saysThatWithinAsksOneThingOfASwitchAndWhichChoiceToKeepTo() throws IOException {
    assertThat(
            Call.of(
                    "advise",
                    door(),
                    "--slot=60s",
                    "--within=0.02",
                    "--no-curves",
                    "--out",
                    folder.resolve("advice"))
                .succeeded()
                .out())
        .contains(
            "every --within under 1 gives this answer",
            "the files for \"Ask on a timer",
            "Keep to that choice");
  }

  @Test
  void aDoorOnAShortBudgetIsNotLeftReportedAsOpen() {
    JsonNode fit = fit("door-changes", "--slot=10s", "--queries-per-day=30", "--minimize=error");
    assertThat(measured(fit, "on-change").at("/error/mean").asDouble())
        .isLessThan(measured(fit, "periodic").at("/error/mean").asDouble());
  }
}
