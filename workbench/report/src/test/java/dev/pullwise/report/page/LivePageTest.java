package dev.pullwise.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.wire.Address;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LivePageTest {
  @Test
  void finishedPoliciesStay(@TempDir Path folder) throws IOException {
    var point =
        new GridPoint(
            ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), "slots: 100")),
            List.of(),
            List.of(),
            List.of(PolicyKind.EFFECT_AWARE, PolicyKind.PERIODIC));
    try (var endpoint = new HttpEndpoint(Address.loopback(0), new Metrics(Role.LAUNCHER))) {
      Runner.inProcess(
          new Experiment(Experiment.Kind.SWEEP, List.of(point)),
          folder.resolve("run"),
          (live, work) -> {
            LivePage.serve(endpoint, live);
            work.run();
          });
      try (InputStream page =
          URI.create("http://" + endpoint.address() + "/").toURL().openStream()) {
        assertThat(new String(page.readAllBytes(), UTF_8))
            .containsSubsequence("Finished", "Budget used", "effect-aware", "periodic");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          9 | up | Running periodic: slot 7 of 100.
          0 | not answering | Running periodic: slot 7 of 100.
          11 | up | Stalled in periodic: slot 7 of 100. The tick is 11 seconds late.
          3 | not answering | Stalled in periodic: slot 7 of 100. The tick is 3 seconds late. The sensing-agent is not answering.
          """)
  void theHeadingSaysWhenTheRunIsStalled(double overdueSeconds, String state, String heading) {
    assertThat(page(overdueSeconds, state).lead()).isEqualTo(heading);
  }

  @Test
  void theErrorStandsBesideItsPrediction() {
    assertThat(page(0, "up").sections().get(0).listings().get(0).text())
        .contains("Predicted error", "0.125");
  }

  @Test
  void showsLostQueriesAndAnAllowanceThatIsNotWhole() {
    assertThat(page(0, "up").sections().get(0).listings().get(0).text())
        .containsSubsequence("Queries allowed", "Queries dropped", "1.4", "4,321");
  }

  private static Page page(double overdueSeconds, String state) {
    return LivePage.page(
        new LiveState.View(
            "periodic",
            false,
            0,
            1,
            100,
            0.07,
            overdueSeconds,
            Map.of(Measure.ERROR, 0.125),
            List.of(new LiveState.Sample(7, 1, 0, 4321, 1.4, Map.of(Measure.ERROR, 0.5), 0)),
            List.of(),
            List.of(new Engine.Member("sensing-agent", 1, null, state)),
            ""));
  }
}
