package dev.pullwise.experiment.policies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.keys.PolicyKind;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code periodic-retry} in a comparison and in the exports. */
class RetryTest {
  private static final String BASE =
      "slots: 4000, replications: 20, source: {levels: 4, transitions: {walk: 0.1}}, channel:"
          + " {loss: 0.5}, budget: {query_cost: 1, per_slot: 0.1}, policy: {kind: periodic-retry,"
          + " minimize: error}";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed=1",
        "channel.delay_slots={min: 0, max: 2}",
        "channel.loss={good_to_bad: 0.1, bad_to_good: 0.3}",
        "budget.window=1000",
        "sensors=[{name: a, link: x}, {name: b, link: x}, {name: c, query_cost: 0.5, channel:"
            + " {loss: 0.2}}]"
      })
  void sendsAsManyMessagesAsTheTimer(String setting) {
    Map<String, RunResult> results =
        Scenarios.compare(folder, BASE, "periodic,periodic-retry", setting);

    assertThat(results.get("periodic-retry").budget().spent())
        .isCloseTo(results.get("periodic").budget().spent(), withinPercentage(4));
  }

  /** The rehearsal aims at 97%, and 200 replications leave a standard error under 1%. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "budget.window=50",
        "budget.enforce=hard",
        "budget={query_cost: 1, per_slot: 1, queries_per_slot: 1};sensors=[{name: a, count: 5}]"
      })
  void sendsNearlyAsManyWhereALimitRefusesRetries(String settings) {
    Map<String, RunResult> results =
        Scenarios.compare(
            folder,
            BASE,
            "periodic,periodic-retry",
            ("slots=1000;replications=200;channel.loss={good_to_bad: 0.0125, bad_to_good: 0.05};"
                    + settings)
                .split(";", -1));

    assertThat((double) results.get("periodic-retry").paid() / results.get("periodic").paid())
        .isBetween(0.94, 1.0);
  }

  @Test
  void keepsItsPeriodUnderALimitThatRefusesNothing() {
    String rate = "policy.rate=0.02";

    assertThat(Scenarios.plan(folder, BASE, rate, "budget.enforce=hard").decision().schedule())
        .isEqualTo(Scenarios.plan(folder, BASE, rate).decision().schedule());
  }

  @Test
  void beatsTheTimerBehindIndependentLossAsPredicted() {
    Map<String, RunResult> results = Scenarios.compare(folder, BASE, "periodic,periodic-retry");
    RunResult ours = results.get("periodic-retry");

    assertThat(ours.predicted(Measure.ERROR))
        .isLessThan(results.get("periodic").predicted(Measure.ERROR));
    assertThat(ours.measured(Measure.ERROR).mean())
        .isCloseTo(ours.predicted(Measure.ERROR), within(2 * ours.measured(Measure.ERROR).ci95()));
  }

  @Test
  void exportsEachSensorsSettings() {
    // Without loss the period is 1 ÷ 0.3. At a loss of ½, a gap of 5 fits two tries, 3 slots apart.
    var export =
        new Export(
            Scenarios.plan(
                folder,
                BASE,
                "policy.rate=0.3",
                "sensors=[{name: a, channel: {loss: 0}}, {name: b, channel: {delay_slots: 2}}]"),
            Map.of(),
            0);

    assertThat(export.csv())
        .matches("sensor,period_slots,retry_slots\na,3.333+\\d,1\nb,(5\\.0|4\\.9999999)\\d*,3\n");
    assertThat(export.json()).containsPattern("\"settings\" ?: \\{\\s*\"period_slots\" ?: 3.33");
  }

  @Test
  void warnsOfALinkThatItNeverAsks() {
    assertThat(Scenarios.plan(folder, BASE, "channel.loss=1").warnings())
        .anyMatch(warning -> warning.contains("never asks"));
  }

  @Test
  void isComparedOnlyWhenNamed() {
    assertThat(Scenarios.plan(folder, "seed: 1").scenario().comparable())
        .doesNotContain(PolicyKind.PERIODIC_RETRY);
  }
}
