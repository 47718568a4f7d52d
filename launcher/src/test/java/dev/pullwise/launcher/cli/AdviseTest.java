package dev.pullwise.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.poll.PollPlan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdviseTest extends Runs {
  private static final Path FREEZER = PAPER.resolveSibling("freezer.csv");

  private Call advise(Object... arguments) {
    return Call.of("advise", List.of(arguments), "--out", folder.resolve("advice")).succeeded();
  }

  @Test
  void givesWhatCompareGivesAndAScenarioThatPollAccepts() throws IOException {
    JsonNode choices = advise(FREEZER, "--queries-per-day=30", "--json").json().get("choices");
    JsonNode compared =
        call("compare", folder.resolve("advice/scenario.yaml")).json().get("results");

    assertThat(choices.findValuesAsText("choice"))
        .containsExactly("timer", "poll", "poll-and-estimate", "send-on-change");
    assertThat(choices.findValues("error"))
        .containsExactly(
            Call.resultOf("periodic", compared).at("/measured/error/mean"),
                Call.resultOf("adaptive", compared).at("/measured/error/mean"),
            Call.resultOf("adaptive", compared).at("/measured/estimate_error/mean"),
                Call.resultOf("on-change", compared).at("/measured/error/mean"));
    assertThat(choices.findValues("messages_per_day"))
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

    assertThat(advise(ramp, "--set=channel.loss=0").out())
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
}
