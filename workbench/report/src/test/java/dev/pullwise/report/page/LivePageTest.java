package dev.pullwise.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.store.Runner;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
