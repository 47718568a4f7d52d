package dev.pullwise.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a comparison says is what it measured. */
class SentencesTest {
  @TempDir Path folder;

  private String compare(String yaml, String policies) throws IOException {
    var point =
        new GridPoint(
            ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), "{" + yaml + "}")),
            List.of(),
            List.of(),
            Stream.of(policies.split(",", -1)).map(PolicyKind::parse).toList());
    return Findings.text(
        Runner.inProcess(
                new Experiment(Experiment.Kind.COMPARE, List.of(point)),
                folder.resolve("run"),
                (live, work) -> work.run())
            .merge(List.of()));
  }

  @Test
  void namesTheBestPolicyWhicheverItIs() throws IOException {
    assertThat(
            compare(
                "slots: 2000, replications: 10, budget: {query_cost: 1, per_slot: 1}, goe:"
                    + " {max_age: 10}, policy: {minimize: error}, sensors: [{name: key, weight: 10,"
                    + " source: {transitions: {walk: 0.3}}}, {name: calm, count: 7, source:"
                    + " {transitions: {walk: 0.005}}}]",
                "effect-aware,periodic,oldest-first,max-weight"))
        .contains("The best policy here is max-weight");
  }

  @Test
  void speaksOfCostWhereCostsDiffer() throws IOException {
    assertThat(
            compare(
                "replications: 6, goe: {max_age: 100}, budget: {per_slot: 0.6}, sensors: [{name:"
                    + " cheap, query_cost: 0.25}, {name: dear, query_cost: 2}]",
                "effect-aware,periodic"))
        .contains("at a cost of", "needs to spend")
        .doesNotContain("queries against");
  }

  @Test
  void givesNoCauseThatItHasNotChecked() throws IOException {
    assertThat(
            compare(
                "slots: 5000, replications: 10, source: {transitions: {sticky: 0.98}}, channel:"
                    + " {loss: 0}, goe: {max_age: auto}, budget: {query_cost: 1, per_slot: 0.5},"
                    + " policy: {minimize: wrong}",
                "effect-aware,periodic"))
        .contains("within chance")
        .doesNotContain("likely", "auto", "More replications", "needs");
  }

  @Test
  void aTimerIsNotSetAgainstItself() throws IOException {
    assertThat(
            compare(
                "replications: 4, channel: {loss: 0, delay_slots: 5}, goe: {max_age: 50}, budget:"
                    + " {query_cost: 1, per_slot: 0.6}",
                "effect-aware,periodic"))
        .contains("It ran the timer itself")
        .doesNotContain("a periodic poll needs");
  }

  @Test
  void solveDrawsNoTableWhereATimerRuns() throws IOException {
    Scenario scenario =
        ScenarioFile.open(
                Files.writeString(
                    folder.resolve("s.yaml"),
                    "{channel: {loss: 0, delay_slots: 5}, goe: {max_age: 50}, budget: {per_slot:"
                        + " 0.3}}"))
            .read(List.of());

    assertThat(
            new SolveFindings(
                    new Export(new Planner(scenario).plan(PolicyKind.EFFECT_AWARE), Map.of(), 0))
                .text())
        .contains("runs a timer, which asks the sensor every 1.667 slots", "no exact prediction")
        .doesNotContain("silent", "GoE");
  }

  @Test
  void saysWhatAWinOnTheAimCostsElsewhere() throws IOException {
    assertThat(
            compare(
                "source: {transitions: {sticky: 0.9}}, goe: {max_age: 60}, budget: {per_slot: 0.1},"
                    + " truth: {}",
                "effect-aware,periodic"))
        .contains("wins on GoE, but loses to periodic elsewhere", "its error is");
  }
}
