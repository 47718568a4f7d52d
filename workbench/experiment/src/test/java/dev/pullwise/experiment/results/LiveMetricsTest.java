package dev.pullwise.experiment.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.keys.PolicyKind;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveMetricsTest {
  @TempDir Path folder;
  private final Metrics metrics = new Metrics(Role.LAUNCHER);

  @Test
  void eachPolicyKeepsTheFiguresOfItsSummary() {
    var point =
        new GridPoint(
            Scenarios.file(folder, "slots: 500, replications: 4"),
            List.of(),
            List.of(),
            List.of(PolicyKind.EFFECT_AWARE, PolicyKind.PERIODIC));
    List<RunResult> results =
        Runner.inProcess(
                new Experiment(Experiment.Kind.SWEEP, List.of(point)),
                folder.resolve("run"),
                (live, work) -> {
                  LiveMetrics.bind(live, metrics);
                  work.run();
                })
            .merge(List.of())
            .results();
    String scrape = metrics.scrape();
    assertThat(results)
        .hasSize(2)
        .allSatisfy(
            result -> {
              String labels = "policy=\"" + result.policy() + "\",role=\"launcher\"} ";
              assertThat(scrape)
                  .contains(
                      "pullwise_result_cost_spent{" + labels + result.budget().spent(),
                      "pullwise_result_cost_allowed{" + labels + result.budget().allowed(),
                      "pullwise_result_messages{kind=\"queries_sent\","
                          + labels
                          + (double) result.paid(),
                      "pullwise_result_measure{measure=\"goe\","
                          + labels
                          + result.measured(Measure.GOE).mean(),
                      "pullwise_result_predicted{measure=\"goe\","
                          + labels
                          + result.predicted(Measure.GOE));
            });
    assertThat(scrape).doesNotContain("pullwise_run_info");
  }

  @Test
  void theRunUnderWayIsNamedUntilItFails() {
    var live = new LiveState(1);
    LiveMetrics.bind(live, metrics);
    try (var engine = new InProcessEngine(metrics, () -> false)) {
      live.watch(engine);
      live.startRun(Scenarios.plan(folder, "slots: 10"), Map.of("channel.loss", 0.2));
      assertThat(metrics.scrape())
          .contains(
              "pullwise_run_info{point=\"channel.loss=0.2\",policy=\"effect-aware\"",
              "pullwise_run_failed{role=\"launcher\"} 0")
          .doesNotContain("pullwise_goe");
      assertThat(live.overdueSeconds()).isPositive();
      live.fail("It broke.");
      assertThat(metrics.scrape())
          .contains("pullwise_run_failed{role=\"launcher\"} 1")
          .doesNotContain("pullwise_run_info");
      assertThat(live.overdueSeconds()).isZero();
    }
  }

  @Test
  void nothingIsScoredDuringTheWarmUp() {
    Plan plan = Scenarios.plan(folder, "slots: 1000, warm_up: 500, policy: {minimize: error}");
    try (var engine = new InProcessEngine(metrics, () -> false)) {
      engine.run(
          plan.job(new Job.Traced(1, 1), true),
          new Engine.Observer(
              progress -> {
                String scrape = metrics.scrape();
                assertThat(scrape.contains("\npullwise_goe{")).isEqualTo(progress.slot() > 500);
                assertThat(scrape.contains("\npullwise_error{")).isEqualTo(progress.slot() > 500);
              },
              slot -> {}));
    }
    assertThat(metrics.scrape()).contains("\npullwise_goe{");
  }
}
