package dev.pullwise.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.poll.PollPlan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdviseTest extends Runs {
  private static final Path FREEZER = PAPER.resolveSibling("freezer.csv");

  private static final Path LOGS = Path.of("src/test/resources/logs");

  private int tries;

  /** Without the curves, and into a folder of its own. */
  private Call answer(Object... arguments) {
    return Call.of(
        "advise", List.of(arguments), "--no-curves", "--out", folder.resolve("try" + ++tries));
  }

  private static JsonNode choice(JsonNode list, String name) {
    return list.valueStream()
        .filter(each -> each.get("choice").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private Call advise(Object... arguments) {
    return Call.of("advise", List.of(arguments), "--out", folder.resolve("advice")).succeeded();
  }

  @Test
  void givesWhatCompareGivesAndAScenarioThatPollAccepts() throws IOException {
    JsonNode choices = advise(FREEZER, "--queries-per-day=30", "--json").json().get("choices");
    JsonNode compared =
        call(
                "compare",
                folder.resolve("advice/scenario.yaml"),
                "--policies=adaptive,on-change,periodic,periodic-retry")
            .json()
            .get("results");

    assertThat(choices.findValuesAsText("choice"))
        .containsExactly(
            "timer",
            "poll",
            "poll-and-estimate",
            "send-on-change",
            "timer-with-retry",
            "device-settings");
    assertThat(choices.findValues("error").subList(0, 5))
        .containsExactly(
            Call.resultOf("periodic", compared).at("/measured/error/mean"),
            Call.resultOf("adaptive", compared).at("/measured/error/mean"),
            Call.resultOf("adaptive", compared).at("/measured/estimate_error/mean"),
            Call.resultOf("on-change", compared).at("/measured/error/mean"),
            Call.resultOf("periodic-retry", compared).at("/measured/error/mean"));
    assertThat(choices.findValues("messages_per_day").subList(0, 5))
        .allSatisfy(count -> assertThat(count.asDouble()).isBetween(24.0, 30.0));
    assertThat(folder.resolve("advice/report.html"))
        .content()
        .contains("slot_seconds", "Zigbee", "pullwise poll ");
    assertThat(folder.resolve("advice/sensor.h")).content().contains("pullwise_sends");
    assertThat(
            PollPlan.read(folder.resolve("advice/poll.yaml"), List.of(), Map.of(), folder)
                .warnings())
        .isEmpty();
  }

  @Test
  void saysFirstWhenATimerIsAsGoodAsAnything() throws IOException {
    Path ramp =
        Files.write(
            folder.resolve("ramp.csv"),
            IntStream.range(0, 3000).mapToObj(String::valueOf).toList());

    assertThat(advise(ramp, Call.set("channel.loss=0", "truth.estimate=false")).out())
        .startsWith("A plain timer is as good as anything here. With 100 messages in 1,000 rows");
  }

  @Test
  void aimsAtAnAlarmIfGivenOne() {
    assertThat(advise(FREEZER, "--alarm-above=-15").out())
        .contains("alarm score", "changes nothing here");
  }

  @Test
  void runsInVirtualTimeSoThatNothingOverruns() throws IOException {
    advise(FREEZER, "--set=slot_duration=1us", "--set=replications=2");

    assertThat(folder.resolve("advice/sweep/summary.json")).content().doesNotContain("overruns");
  }

  @Test
  void scoresTheFixedSettingsApartFromTheMovingStep() {
    JsonNode choices = answer(LOGS.resolve("calmer-later.csv"), "--json").json().get("choices");

    assertThat(choice(choices, "send-on-change").get("change_percent").asDouble()).isNegative();
    assertThat(choice(choices, "device-settings").get("change_percent").asDouble())
        .isGreaterThan(20);
    assertThat(choice(choices, "device-settings").get("messages_per_slot").asDouble())
        .isLessThan(0.07);
  }

  @Test
  void neverAdvisesFixedSettingsThatOverspend() throws IOException {
    var random = new Random(1);
    double[] level = {0};
    Path livelierLater =
        Files.write(
            folder.resolve("log.csv"),
            IntStream.range(0, 2000)
                .mapToObj(row -> "" + (level[0] += random.nextGaussian() * (row < 1000 ? 1 : 5)))
                .toList());

    assertThat(answer(livelierLater, "--set=channel.loss=0").succeeded().out())
        .contains(", too many", "fixed settings are not advised")
        .containsPattern("ESPHome gives .* rows, \\d+% more than the budget")
        .doesNotContain("is to send on change, with fixed");
  }

  @Test
  void givesASwitchAStepThatFires() {
    JsonNode devices = answer(LOGS.resolve("onoff-busy.csv"), "--json").json().get("devices");

    assertThat(devices.at("/0/settings/0").asText()).endsWith("reportable_change 1");
    assertThat(devices.at("/1/settings/0").asText()).endsWith("st=0.5");
    assertThat(devices.at("/2/settings/0").asText()).containsPattern("delta: 0.5\\D");
  }

  @Test
  void keepsTheTimerWhereARetryIsAllThatCanBeGained() throws IOException {
    Path ramp =
        Files.write(
            folder.resolve("ramp.csv"),
            IntStream.range(0, 3000).mapToObj(String::valueOf).toList());

    assertThat(
            answer(ramp, "--signal=level", Call.set("channel.loss=0.4", "truth.estimate=false"))
                .succeeded()
                .out())
        .startsWith("Keep the timer, and ask again after a loss.")
        .contains("policy.kind=periodic-retry");
  }

  /** A ramp under a timer of period 50 is wrong by 0 to 49, each as often. */
  @Test
  void givesTheWorstCaseOfATimerOnARamp() throws IOException {
    Path ramp =
        Files.write(
            folder.resolve("ramp.csv"),
            IntStream.range(0, 3000).mapToObj(String::valueOf).toList());
    JsonNode advice = answer(ramp, "--set=channel.loss=0", "--query-rate=0.02", "--json").json();

    assertThat(advice.at("/choices/0/error_worst").asDouble()).isEqualTo(49);
    assertThat(advice.at("/choices/0/error_p95").asDouble()).isEqualTo(47);
  }

  @Test
  void theBudgetThatWithinGivesKeepsTheToleranceAndFourFifthsOfItDoesNot() {
    List<Object> log = List.of(LOGS.resolve("calmer-later.csv"), "--set=replications=4", "--json");
    JsonNode needs = answer(log, "--within=0.25").json().get("needs");

    assertThat(needs).hasSize(6);
    for (JsonNode need : needs) {
      String name = need.get("choice").asText();
      double perDay = need.get("messages_per_day").asDouble();
      assertThat(
              choice(answer(log, "--queries-per-day=" + perDay).json().get("choices"), name)
                  .get("error_p95")
                  .asDouble())
          .as(name)
          .isLessThan(0.2500001);
      assertThat(
              choice(answer(log, "--queries-per-day=" + 0.8 * perDay).json().get("choices"), name)
                  .get("error_p95")
                  .asDouble())
          .as(name)
          .isGreaterThan(0.25);
    }
  }

  @Test
  void saysWhenNoBudgetWillDo() {
    List<Object> log =
        List.of(LOGS.resolve("calmer-later.csv"), "--set=replications=2", "--within=0");

    assertThat(answer(log, "--json").json().at("/needs/0").toString())
        .contains("\"messages_per_day\":null", "\"messages_per_slot\":null");
    assertThat(answer(log).succeeded().out()).startsWith("No choice keeps the error within 0 ");
    assertThat(answer(FREEZER, "--within=-1").refusal()).contains("--within is -1");
  }

  @Test
  void saysWhatItReadAndAssumedAndWhatToDoBeforeAnyTableOrChart() {
    Path log = LOGS.resolve("calmer-later.csv");

    assertThat(answer(log).succeeded().out())
        .containsSubsequence(
            "Read as",
            "800 readings",
            "--queries-per-day",
            "--loss-log",
            "Next step",
            "Against the timer");
    assertThat(folder.resolve("try1/report.html"))
        .content()
        .containsSubsequence("Read as", "Assumed", "<h2>Next step", "<h2>The choices", "<figure");
    assertThat(answer(log, "--query-rate=0.2", "--set=channel.loss=0.1").succeeded().out())
        .doesNotContain("by default");
  }

  @Test
  void givesTheMessagesThatFixedSettingsReallySent() {
    JsonNode advice = answer(LOGS.resolve("flicker.csv"), "--json").json();

    assertThat(choice(advice.get("choices"), "device-settings").get("messages_per_slot").asDouble())
        .isGreaterThan(0.12);
    assertThat(advice.get("best").asText()).isNotEqualTo("device-settings");
  }
}
