package dev.pullwise.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.export.StateRule;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.report.Report;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateDrawingTest {
  @TempDir Path folder;

  private ScenarioFile file(String yaml) throws IOException {
    return ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), yaml));
  }

  @Test
  void showsTheRuleByTheVariablesThatMatter() throws IOException {
    Scenario scenario =
        file("""
        source: {levels: 2}
        channel: {loss: 0}
        goe: {max_age: 9}
        variables: {phase: {next: (phase + 1) % 4}, noise: {next: chance(0.5)}}
        measures: {read: (phase == 3) * age}
        budget: {only_if: phase > 0, query_cost: phase, per_slot: 1}
        policy: {minimize: read}
        """)
            .read(List.of());

    assertThat(
            new SolveFindings(
                    new Export(new Planner(scenario).plan(PolicyKind.EFFECT_AWARE), Map.of(), 0))
                .text())
        .contains("phase   Pull at ages\n0       not allowed\n1 to 2  9+\n3       1+\n")
        .containsPattern("Cost +0.7500 of 1.0000 allowed");
  }

  @Test
  void takesTogetherTheValuesThatShareTheirRules() throws IOException {
    Scenario scenario =
        file("""
        source: {levels: 1}
        channel: {loss: 0}
        goe: {max_age: 9}
        variables: {phase: {next: (phase + 1) % 4}, wanted: {next: chance(0.5)}}
        measures: {m: wanted * (1 - pulled) + pulled / 2}
        budget: {only_if: phase > 1, per_slot: 1}
        policy: {minimize: m}
        """)
            .read(List.of());

    assertThat(StateRule.of(new Planner(scenario).plan(PolicyKind.EFFECT_AWARE), 0).rows())
        .extracting(row -> String.join("; ", row.values()))
        .containsExactly("0 to 1; any", "2 to 3; 0", "2 to 3; 1");
  }

  @Test
  void aReportDrawsItAndCallsLessAgeLower() throws IOException {
    var point =
        new GridPoint(
            ScenarioFile.open(Path.of("../../examples/models/battery.yaml")),
            List.of(),
            List.of(),
            List.of(PolicyKind.EFFECT_AWARE, PolicyKind.BINOMIAL));
    RunFolder run =
        Runner.inProcess(
            new Experiment(Experiment.Kind.COMPARE, List.of(point)),
            folder.resolve("run"),
            (live, work) -> work.run());

    assertThat(Report.write(run, run.merge(List.of())))
        .containsPattern("^effect-aware's age is \\S+ ± \\S+ lower than binomial's");
    assertThat(Files.readString(run.path().resolve(RunFolder.REPORT)))
        .contains("xLabel&quot;:&quot;battery&quot;");
  }
}
