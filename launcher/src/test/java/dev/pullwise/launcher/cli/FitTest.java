package dev.pullwise.launcher.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.link.Links;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.scenario.fit.Levels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitTest {
  @TempDir Path folder;

  private JsonNode fit(DoubleStream readings, Object... options) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("log.csv"),
            readings.mapToObj(String::valueOf).collect(joining("\n", "v\n", "\n")));
    return Call.of("fit", file, "--json", "--out", folder.resolve("out"), List.of(options)).json();
  }

  @Test
  void givesAKnownSourceItsTransitionsBack() throws IOException {
    Transitions known = Transitions.walk(4, 0.2);
    SensingRole source = SensingRole.markov(known, new Links(1, 0, 1));
    JsonNode fit =
        fit(
            DoubleStream.generate(
                    () -> {
                      source.step();
                      return source.level(0);
                    })
                .limit(200_000),
            "--edges=0.5,1.5,2.5");
    for (int cell = 0; cell < 16; cell++) {
      assertThat(fit.at("/source/transitions/" + cell / 4 + "/" + cell % 4).asDouble())
          .isCloseTo(known.matrix()[cell / 4][cell % 4], within(4 * Math.sqrt(0.24 / 25_000)));
    }
    assertThat(fit.get("warnings")).isEmpty();
  }

  @Test
  void warnsOfACycleAndOfDrift() throws IOException {
    JsonNode fit =
        fit(
            IntStream.range(0, 4000)
                .mapToDouble(slot -> Math.sin(slot * Math.PI / 10) + (slot < 2000 ? 0 : 1)));
    assertThat(fit.get("warnings").toString())
        .contains("outside the fitted range", "fits this log poorly");
  }

  @Test
  void putsTheValueAtTheUsefulEnd() {
    List<Double> edges = List.of(1.0, 2.0, 3.0);
    assertThat(Levels.of(edges, Levels.Useful.LOW, 1.5).values()).startsWith(1.0).endsWith(0.0);
    assertThat(Levels.of(edges, Levels.Useful.EXTREME, 1.5).values())
        .containsExactly(1.0, 0.0, 0.5, 1.0);
  }

  @Test
  void theSampleGainsOverAPeriodicPollWithinItsBudget() {
    Path out = folder.resolve("out");
    assertThat(
            Call.of("fit", Call.PROJECT.resolve("examples/freezer.csv"), "--out", out)
                .succeeded()
                .out())
        .contains("Next: pullwise compare " + out);
    assertThat(Call.of("fit", Call.PROJECT.resolve("examples/freezer.csv"), "--out", out).refusal())
        .contains("never overwritten");
    JsonNode results =
        Call.of(
                "compare",
                out.resolve("scenario.yaml"),
                "--in-process",
                "--json",
                "--out",
                folder.resolve("run"))
            .json()
            .get("results");
    assertThat(results)
        .allSatisfy(
            result -> {
              assertThat(result.at("/budget/most_spent_by_a_replication").asDouble())
                  .isLessThanOrEqualTo(result.at("/budget/allowed_per_replication").asDouble());
              assertThat(result.get("predicted").isNull()).isTrue();
            });
    assertThat(results.at("/4/gain/goe/mean").asDouble())
        .isGreaterThan(3 * results.at("/4/gain/goe/ci95").asDouble());
  }
}
