package dev.pullwise.report.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.experiment.store.FolderClaim;
import dev.pullwise.experiment.store.Manifest;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.experiment.store.SavedPoint;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaperTest {
  @TempDir Path folder;

  private List<SavedPoint> run(Experiment experiment) {
    RunFolder saved =
        new FolderClaim(folder, experiment, new Manifest.RunOptions(false, List.of()), false)
            .folder();
    var metrics = new Metrics(Role.LAUNCHER);
    try (var engine = new InProcessEngine(metrics, () -> false)) {
      var live = new LiveState(1);
      live.watch(engine);
      new Runner(experiment, saved, engine, live, false, () -> false).run(saved.indices());
    }
    return saved.indices().stream().map(index -> saved.point(index).orElseThrow()).toList();
  }

  @Test
  void judgesEachClaimAsTheDocsDo() throws IOException {
    List<List<String>> claims =
        new Claims(Studies.of(run(PaperStudy.experiment(List.of())))).listing().rows();
    List<String> documented =
        Files.readAllLines(Path.of("../../docs/paper.md")).stream()
            .filter(line -> line.matches(".*\\| (yes|no)(, narrowly)? \\|"))
            .map(line -> line.endsWith("yes |") ? "yes" : "no")
            .toList();
    assertThat(claims.stream().skip(1).map(row -> row.get(1)))
        .containsExactlyElementsOf(documented)
        .hasSize(11)
        .contains("yes", "no");
  }

  @ParameterizedTest
  @ValueSource(strings = {"effect-aware", "periodic", "binomial", "markovian"})
  void theAnalyticalLawMatchesTheSpreadOfReplications(String policy) {
    var point =
        new GridPoint(
            ScenarioFile.defaults(Map.of()),
            Stream.of(
                    "policy={maximize: ngoe, rate: 0.8, kind: " + policy + "}",
                    "replications=2000",
                    "slots=200")
                .map(Assignment::parse)
                .toList(),
            List.of(),
            List.of());
    MeanWithInterval ngoe =
        run(new Experiment(Experiment.Kind.RUN, List.of(point)))
            .get(0)
            .results()
            .get(0)
            .measured(Measure.NGOE);
    NgoeLaw law = PaperStudy.law(policy, 200);
    assertThat(ngoe.mean()).isCloseTo(law.mean(), within(4 * law.deviation() / Math.sqrt(2000)));
    assertThat(ngoe.ci95() * Math.sqrt(2000) / 1.961)
        .isCloseTo(law.deviation(), withinPercentage(7));
  }
}
