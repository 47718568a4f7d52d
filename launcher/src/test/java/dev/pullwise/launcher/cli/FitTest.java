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
    JsonNode gain = Call.resultOf("periodic", results).at("/gain/goe");
    assertThat(gain.get("mean").asDouble()).isGreaterThan(3 * gain.get("ci95").asDouble());
  }

  @Test
  void countsNoTransitionAcrossAGap() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("log.csv"), "time,v\n0,1\n10,1\n20,1\n500,9\n510,9\n520,9\n");
    JsonNode source =
        Call.of(
                "fit",
                file,
                "--column=v",
                "--levels=2",
                "--holdout=0",
                "--json",
                "--out",
                folder.resolve("out"))
            .json()
            .get("source");

    assertThat(source.get("gaps").asInt()).isEqualTo(1);
    assertThat(source.at("/transitions/0/1").asDouble()).isCloseTo(0.05 / 2.1, within(1e-5));
  }

  @Test
  void putsAnEdgeOnTheAlarm() throws IOException {
    JsonNode fit =
        fit(
            IntStream.range(0, 400).mapToDouble(slot -> slot % 20),
            "--alarm-above=12.5",
            "--minimize=alarm");

    assertThat(fit.at("/source/edges")).hasSize(9).anyMatch(edge -> edge.asDouble() == 12.5);
    assertThat(folder.resolve("out/scenario.yaml"))
        .content()
        .contains("above: 12.5", "minimize: alarm", "warm_up: 20");
    assertThat(Call.of("fit", folder.resolve("log.csv"), "--alarm-above=99").refusal())
        .contains("from 0 to 19", "cross the alarm at 99");
    assertThat(Call.of("fit", folder.resolve("log.csv"), "--minimize=alarm").refusal())
        .contains("--alarm-above");
  }

  @Test
  void makesAFleetOfALongFileAndNamesWhatItLeavesOut() throws IOException {
    var log = new StringBuilder("time,sensor,v\n");
    for (int minute = 0; minute < 200; minute++) {
      long time = 1_700_000_000L + 60L * minute;
      log.append(time + ",narrow," + minute % 3 + "\n" + time + ",stuck,5\n" + time + ",blank,\n");
      log.append(minute % 2 == 0 ? (time + 7) + ",wide," + minute % 11 + "\n" : "");
    }
    Path file = Files.writeString(folder.resolve("log.csv"), log);
    JsonNode fit =
        Call.of(
                "fit",
                file,
                "--column=v",
                "--by=sensor",
                "--minimize=error",
                "--queries-per-day=288",
                "--json",
                "--out",
                folder.resolve("out"))
            .json();

    assertThat(fit.get("sensors"))
        .extracting(sensor -> sensor.get("name").asText() + " " + sensor.at("/readings/used"))
        .containsExactly("narrow 200", "wide 100");
    assertThat(fit.at("/warnings/0").asText()).contains("\"blank\" is empty", "\"stuck\" reads 5");
    assertThat(folder.resolve("out/scenario.yaml"))
        .content()
        .contains("weight: 0.5", "weight: 0.1", "per_slot: 0.2", "kind: adaptive", "by_hour");
  }
}
