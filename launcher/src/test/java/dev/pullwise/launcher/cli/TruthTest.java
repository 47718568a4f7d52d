package dev.pullwise.launcher.cli;

import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is held, set against the source. */
class TruthTest extends Runs {
  private static final String TANK =
      "{slots: 600, replications: 1, warm_up: 20, source: {levels: 4, transitions: {walk: 0.15},"
          + " readings: [-20, -14, -9, -3]}, goe: {max_age: 40}, budget: {per_slot: 0.1}, truth:"
          + " {error: (truth - held)^2, alarm: {above: -12, miss_weight: 7}}}";

  @ParameterizedTest
  @ValueSource(strings = {"0", "2", "{min: 0, max: 5}"})
  void everyMeasureFollowsFromTheTrace(String delay) throws IOException {
    JsonNode measured =
        call("run", scenario(TANK), "--trace", set("channel.delay_slots=" + delay))
            .result()
            .get("measured");
    Map<String, Double> sums = new HashMap<>();
    int spell = 0;
    for (Map<String, String> row : rows("trace.csv")) {
      double truth = Double.parseDouble(row.get("true_reading"));
      double held = Double.parseDouble(row.get("reading"));
      spell = row.get("level").equals(row.get("true_level")) ? 0 : spell + 1;
      double unseen = truth > -12 && held <= -12 ? 1 : 0;
      double idle = truth <= -12 && held > -12 ? 1 : 0;
      if (Integer.parseInt(row.get("slot")) > 20) {
        Map.of(
                "error",
                Math.pow(truth - held, 2),
                "wrong",
                Math.min(1.0, spell),
                "aoii",
                (double) spell,
                "unseen_alarm",
                unseen,
                "false_alarm",
                idle,
                "alarm",
                7 * unseen + idle)
            .forEach((measure, score) -> sums.merge(measure, score, Double::sum));
      }
    }

    assertThat(sums)
        .hasSize(6)
        .allSatisfy(
            (measure, sum) ->
                assertThat(measured.at("/" + measure + "/mean").asDouble())
                    .as(measure)
                    .isPositive()
                    .isCloseTo(sum / 580, within(1e-9)));
  }

  @Test
  void anOldScenarioMeasuresNothingNew() {
    assertThat(call("run", PAPER).result().get("measured").fieldNames())
        .toIterable()
        .containsExactly("goe", "ngoe", "age", "query_rate");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "policy: {maximize: goe, minimize: error} | Keep one",
        "policy: {minimize: alarm} | has no alarm",
        "truth: {alarm: {above: 2}} | no level passes",
        "source: {readings: [1, 2]} | one for each level"
      })
  void refusesAnAimThatMakesNoSense(String keys, String cause) throws IOException {
    assertThat(call("run", scenario(keys)).refusal()).contains(".yaml:1", cause);
  }

  @Test
  void compareLeadsWithTheAimAndCountsTheAlarms() {
    Call.of(
            "fit",
            PAPER.resolveSibling("freezer.csv"),
            "--minimize=alarm",
            "--alarm-above=-12",
            "--out",
            folder.resolve("fit"))
        .succeeded();

    assertThat(
            text(
                "compare", folder.resolve("fit/scenario.yaml"), "--policies=effect-aware,periodic"))
        .containsPattern("^effect-aware's alarm score is \\S+ ± \\S+ lower than periodic's")
        .contains("a periodic poll needs", "never saw", "noticed the rest after");
  }
}
