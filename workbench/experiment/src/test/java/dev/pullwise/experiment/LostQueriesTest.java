package dev.pullwise.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.model.measure.Measure;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LostQueriesTest {
  private static final String SCENARIO =
      """
      slots: 3000
      replications: 100
      warm_up: 100
      source: {levels: 5, transitions: {sticky: 0.7}, readings: [0, 1, 3, 7, 15]}
      channel: {loss: 0.2, query_loss: 0.25}
      goe: {max_age: 60}
      budget: {query_cost: 1, per_slot: 0.3}
      """;

  @TempDir Path folder;

  @Test
  void theOptimumIsThatOfValueIterationAndIsMeasured() {
    Map<String, RunResult> results = Scenarios.compare(folder, SCENARIO, "effect-aware,periodic");

    assertThat(results.get("effect-aware").figures().predicted().get("goe"))
        .isCloseTo(0.2134532, within(1e-5));
    assertThat(results.values())
        .allSatisfy(
            result -> {
              MeanWithInterval goe = result.measured(Measure.GOE);
              assertThat(goe.mean())
                  .isCloseTo(result.figures().predicted().get("goe"), within(2 * goe.ci95()));
              Map<String, Long> messages = result.traffic().messages();
              assertThat((double) messages.get("queries_dropped") / messages.get("queries_sent"))
                  .isCloseTo(0.25, within(0.006));
            });
  }

  @Test
  void pushHasNoPredictionWhereAcksAreLost() {
    RunResult push =
        Scenarios.compare(folder, SCENARIO, "push", "policy.minimize=error").get("push");

    assertThat(push.figures().predicted()).isNull();
    Map<String, Long> messages = push.traffic().messages();
    assertThat((double) messages.get("acks_dropped") / messages.get("acks_sent"))
        .isCloseTo(0.25, within(0.008));
    assertThat(messages.get("updates_pushed")).isLessThanOrEqualTo(90_000);
  }
}
