package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.files.Text;
import dev.pullwise.launcher.cli.Call;
import dev.pullwise.model.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunIT extends SystemTest {
  @Test
  void runsThePapersSystemOnThreeProcessesWhileAnotherRunDoesToo() throws Exception {
    Programs.Running other = programs.pullwise("run", PAPER, "--trace");
    JsonNode summary =
        programs.pullwise("run", PAPER, "--trace", "--json", "--out=run").end().json();
    assertThat(other.end().succeeded().out())
        .contains("of 80,000 allowed", "0.4385", "bytes", "runs/")
        .hasLineCount(16);
    assertThat(summary.findValuesAsText("pid"))
        .hasSize(3)
        .doesNotHaveDuplicates()
        .noneMatch(pid -> ProcessHandle.of(Long.parseLong(pid)).isPresent());
    assertThat(summary.at("/results/0/wire/frames").asInt()).isEqualTo(4 * 1000);
    assertThat(Call.parse(programs.read("run/summary.json"))).isEqualTo(summary);
    assertThat(alone("run", PAPER, "--trace").result().has("wire")).isFalse();
    assertSameAsAlone("run", "trace.csv");
    assertThat(programs.path(other.printed("Folder +(\\S+)")).resolve("trace.csv"))
        .hasSameBinaryContentAs(programs.path("run/trace.csv"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniform", "{sticky: 0.9}"})
  void everyPolicyGivesTheSameNumbersOverSocketsAndMeetsItsPrediction(String source)
      throws Exception {
    List<Object> compare =
        List.of(
            "compare",
            PAPER,
            set(
                "source.transitions=" + source,
                "slots=3000",
                "replications=40",
                "budget.per_slot=0.15",
                "policy.pull_from_age=[1,1,2,2,3,3,4,4,5,9]"));
    JsonNode results =
        programs.pullwise(compare, "--json", "--out=run").end().json().get("results");
    assertThat(results.findValuesAsText("policy")).hasSize(8);
    assertThat(alone(compare).json().findValues("messages"))
        .isEqualTo(results.findValues("messages"));
    assertSameAsAlone("run", "replications.csv");
    for (JsonNode result : results) {
      for (String measure : List.of("goe", "ngoe", "age", "query_rate")) {
        // Four standard errors, and one slot's worth for the start.
        double bound = 2 * result.at("/measured/" + measure + "/ci95").asDouble() + 1.0 / 3000;
        assertThat(result.at("/measured/" + measure + "/mean").asDouble())
            .as(result.get("policy") + " " + measure)
            .isCloseTo(result.at("/predicted/" + measure).asDouble(), within(bound));
      }
    }
  }

  @Test
  void burstyDelayedReplayedAndHardRunsGiveTheSameTraceOverSockets() throws Exception {
    Files.writeString(programs.path("levels.csv"), "0\n3\n9\n9\n4\n".repeat(60));
    Files.writeString(programs.path("lost.csv"), "0\n0\n1\n1\n1\n0\n0\n");
    Path scenario =
        Files.writeString(
            programs.path("s.yaml"),
            "{slots: 300, replications: 7, source: {replay: levels.csv, transitions: {walk: 0.3}},"
                + " budget: {per_slot: 0.15}}");
    List<Object> sweep =
        List.of(
            "sweep",
            scenario,
            "--trace",
            "--vary=channel.loss={good_to_bad: 0.1, bad_to_good: 0.3},{replay: lost.csv}",
            "--vary=channel.delay_slots=0,2,{min: 0, max: 6}",
            "--vary=budget.enforce=average,hard");
    JsonNode results = programs.pullwise(sweep, "--json", "--out=run").end().json().get("results");
    assertThat(alone(sweep).json().findValues("messages"))
        .isEqualTo(results.findValues("messages"));
    assertSameAsAlone("run", "trace.csv");
    assertThat(results.findValues("messages"))
        .anyMatch(count -> count.get("updates_stale").asInt() > 0)
        .anyMatch(count -> count.get("updates_left_in_flight").asInt() > 0);
    assertThat(results.findValues("predicted")).allMatch(JsonNode::isNull);
  }

  @Test
  void aPacedRunWithoutOverrunsGivesTheTraceOfVirtualTime() throws Exception {
    List<Object> run = List.of("run", PAPER, "--trace", set("slots=8", "replications=5"));
    JsonNode result =
        programs.pullwise(run, set("slot_duration=1s"), "--json", "--out=run").end().result();
    assertThat(result.at("/pacing/overruns").asInt(-1)).isZero();
    assertThat(result.get("seconds").asDouble()).isGreaterThanOrEqualTo(7);
    alone(run);
    assertSameAsAlone("run", "trace.csv");
  }

  @Test
  void anUpdateThatMissesItsSlotIsLateAndStillDelivered() throws Exception {
    JsonNode result =
        programs
            .pullwise("run", PAPER, "--json", set("slot_duration=1us", "channel.loss=0"))
            .end()
            .result();
    assertThat(result.at("/pacing/overruns").asInt()).isPositive();
    assertThat(result.at("/messages/updates_late").asInt()).isPositive();
    assertThat(result.at("/messages/updates_left_in_flight").asInt(-1)).isZero();
    assertThat(result.get("predicted").isNull()).isTrue();
    assertThat(result.at("/budget/verdict").asText()).isEqualTo("overspent");
  }

  @Test
  void showsProgressOnATerminal() throws Exception {
    String command =
        Call.words(
                Programs.QUICK_JAVA,
                "-jar",
                Programs.JAR,
                "run",
                PAPER,
                "--in-process",
                set("slot_duration=2ms"))
            .stream()
            .map(Text::shellWord)
            .collect(joining(" "));
    Programs.assume(
        System.getProperty("os.name").equals("Linux"), "script takes other options here");
    assertThat(
            programs.run(Programs.need("script"), "-qec", command, "typescript").succeeded().out())
        .containsPattern("\\d% \\[=+ ");
  }

  @Test
  void aSweepThatIsKilledAndResumedGivesTheSameResults() throws Exception {
    List<Object> sweep = List.of("sweep", PAPER, "--vary=seed=1:12:1", set("replications=5"));
    Programs.Running first = programs.pullwise(sweep, "--out=run");
    await()
        .atMost(Programs.PATIENCE)
        .pollInterval(Duration.ofMillis(10))
        .until(() -> Files.exists(programs.path("run/points/2-results.json")));
    first.process().destroyForcibly().waitFor();
    assertThat(programs.path("run/summary.json")).doesNotExist();
    assertThat(programs.pullwise(sweep, "--out=run", "--resume").end().succeeded().err())
        .contains("of 12 points already done");
    alone(sweep);
    assertSameAsAlone("run", "replications.csv");
  }

  @Test
  void theExportedHeaderDecidesAsTheTableDoes() throws Exception {
    Path gcc = Programs.need("gcc");
    JsonNode table =
        Call.of(
                "solve",
                PAPER.resolveSibling("sticky.yaml"),
                set("source.levels=4", "source.edges=[-1.5, 0, 1e6]"),
                "--json",
                "--export",
                programs.path("table.h"))
            .json()
            .get("table");
    Files.writeString(
        programs.path("main.c"),
        """
        #include <stdio.h>
        #include "table.h"
        int main(void) {
          for (int age = 1; age <= 70; age++) for (int level = 0; level < 4; level++) for (int coin = 0; coin < 64; coin++)
            printf("%d", should_pull(age, level, coin / 64.0));
          printf(" %u%u%u%u", pullwise_level(-2), pullwise_level(-1.5), pullwise_level(5), pullwise_level(2e6));
        }
        """);
    programs
        .run(gcc, "-Wall", "-Wextra", "-Werror", "-pedantic", "-std=c99", "main.c", "-o", "main")
        .succeeded();
    Table solved =
        Table.of(table.size(), 4, (age, level) -> table.get(age - 1).get(level).asDouble());
    String expected =
        IntStream.range(0, 70 * 256)
            .mapToObj(
                at -> solved.shouldPull(at / 256 + 1, at / 64 % 4, at % 64 / 64.0) ? "1" : "0")
            .collect(joining());
    assertThat(programs.run(programs.path("main")).out()).isEqualTo(expected + " 0123");
  }
}
