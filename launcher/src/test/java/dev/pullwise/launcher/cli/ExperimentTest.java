package dev.pullwise.launcher.cli;

import static dev.pullwise.launcher.cli.Call.PAPER;
import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExperimentTest extends Runs {
  static Stream<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(PAPER.getParent())) {
      return files
          .filter(file -> file.toString().endsWith(".yaml") && !file.endsWith("poll.yaml"))
          .toList()
          .stream();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void everyExampleRunsAndItsStoredScenarioGivesTheSameNumbers(Path example) {
    JsonNode first = call("run", example, set("slot_duration=virtual")).result();
    assertThat(call("run", out().resolve("scenario.yaml")).result().get("measured"))
        .isEqualTo(first.get("measured"));
    assertThat(first.get("budget").has("most_spent_by_a_replication")).isTrue();
  }

  @Test
  void addedReplicationsLeaveTheEarlierOnesAloneAndAnotherSeedDoesNot() throws IOException {
    call("run", PAPER, "--trace", set("replications=5", "slots=50"));
    List<String> five = lines("trace.csv");
    call("run", PAPER, "--trace", set("replications=10", "slots=50"));
    assertThat(lines("trace.csv").stream().filter(row -> !row.matches("[^,]*,[5-9],.*")))
        .isEqualTo(five);
    call("run", PAPER, "--trace", set("replications=5", "slots=50", "seed=2"));
    assertThat(lines("trace.csv")).hasSameSizeAs(five).isNotEqualTo(five);
  }

  @Test
  void comparesAtEqualQueryRates() {
    JsonNode results =
        call(
                "compare",
                PAPER,
                "--policies=effect-aware,periodic,binomial,markovian",
                set("budget.per_slot=0.4", "replications=400"))
            .json()
            .get("results");
    for (int rival = 1; rival < 4; rival++) {
      JsonNode result = results.get(rival);
      double exact =
          100
              * (results.at("/0/predicted/goe").asDouble() / result.at("/predicted/goe").asDouble()
                  - 1);
      assertThat(exact).isCloseTo(new double[] {10, 11, 20}[rival - 1], within(2.0));
      assertThat(result.at("/gain/goe_percent/mean").asDouble())
          .isCloseTo(exact, within(2 * result.at("/gain/goe_percent/ci95").asDouble() + 0.1));
      assertThat(result.at("/predicted/query_rate").asDouble()).isCloseTo(0.8, within(1e-9));
    }
    double matching = results.at("/0/periodic_match/query_rate").asDouble();
    assertThat(
            call("run", PAPER, set("policy={kind: periodic, rate: " + matching + "}"))
                .result()
                .at("/predicted/goe")
                .asDouble())
        .isCloseTo(results.at("/0/predicted/goe").asDouble(), within(1e-6));
  }

  @Test
  void algorithm1OverspendsOnASourceWithMemory() {
    Call call =
        call("compare", PAPER.resolveSibling("sticky.yaml"), "--policies=effect-aware,algorithm-1");
    assertThat(call.json().at("/results/0/budget/verdict").asText())
        .isIn("within-budget", "sampling-error");
    assertThat(call.json().at("/results/1/budget/verdict").asText()).isEqualTo("overspent");
    assertThat(call.err()).contains("algorithm-1 is predicted to overspend", "has memory");
  }

  @Test
  void aHardBudgetKeepsNearlyAllOfTheOptimum() {
    JsonNode result = call("run", PAPER, set("budget.enforce=hard", "replications=1000")).result();
    assertThat(result.at("/measured/goe/mean").asDouble()).isGreaterThan(0.99 * 0.43854118);
    assertThat(result.at("/budget/most_spent_by_a_replication").asDouble())
        .isLessThanOrEqualTo(400);
  }

  @Test
  void checksEveryPointBeforeTheFirstRuns() {
    assertThat(call("sweep", PAPER, "--vary=budget.per_slot=0.4,0.001").refusal())
        .contains("grid point budget.per_slot=0.001");
    assertThat(out()).doesNotExist();
  }

  @Test
  void shardsMergeIntoTheWholeSweepAndMissingPointsAreNamed() throws IOException {
    List<Object> sweep =
        List.of(
            PAPER,
            "--vary=channel.loss=0:0.4:0.1",
            "--policies=effect-aware,periodic",
            set("replications=3"),
            "--trace");
    call("sweep", sweep).succeeded();
    Path shared = folder.resolve("shared");
    Call.of("sweep", sweep, "--in-process", "--shard=1/2", "--out", shared).succeeded();
    assertThat(Call.of("report", shared).succeeded().err())
        .contains("channel.loss=0.1 is missing", "channel.loss=0.3 is missing");
    assertThat(Call.of("sweep", sweep, set("seed=2"), "--resume", "--out", shared).refusal())
        .contains("another sweep");
    assertThat(Call.of("sweep", sweep, "--out", shared).refusal())
        .contains("never overwritten", "--resume");
    Call.of("sweep", sweep, "--in-process", "--shard=2/2", "--out", shared).succeeded();
    assertThat(Call.of("report", shared, "--json").json().get("partial").asBoolean()).isFalse();
    assertThat(shared.resolve("replications.csv"))
        .hasSameBinaryContentAs(out().resolve("replications.csv"));
    assertThat(shared.resolve("trace.csv")).hasSameBinaryContentAs(out().resolve("trace.csv"));
  }

  @Test
  void aReportIsBuiltFromTheFolderAloneAndStaysSmall() throws IOException {
    call("run", PAPER, set("slots=1000000", "replications=2")).succeeded();
    List<String> report = lines("report.html");
    Files.delete(out().resolve("report.html"));
    Call.of("report", out()).succeeded();
    assertThat(lines("report.html")).isEqualTo(report);
    assertThat(Files.size(out().resolve("report.html"))).isLessThan(250_000);
  }

  @Test
  void aFormulaStaysTextInACell() throws IOException {
    call("sweep", PAPER, "--vary=goe.formula=-age,value / min(age, 3)", set("replications=1"))
        .succeeded();
    assertThat(lines("replications.csv"))
        .map(row -> row.substring(0, 18))
        .containsExactly("policy,goe.formula", "effect-aware,'-age", "effect-aware,\"valu");
  }

  @ParameterizedTest
  @ValueSource(strings = {"table.json", "table.csv"})
  void anExportedTableRunsAsTheSolvedOne(String name) {
    Call.of("solve", PAPER, "--export", folder.resolve(name)).succeeded();
    assertThat(
            call("run", PAPER, set("policy.kind=table", "policy.file=" + folder.resolve(name)))
                .result()
                .get("measured"))
        .isEqualTo(call("run", PAPER).result().get("measured"));
  }

  @Test
  void drawsTableOneAsThePaperDoes() {
    assertThat(Call.of("solve", PAPER.resolveSibling("table-1-cost-0.5.yaml")).succeeded().out())
        .containsIgnoringWhitespaces(
            "0 to 0.44  0.56 to 0.67  0.78 to 1",
            "1 to 2 pull silent silent 3 pull pull silent 4 pull pull pull");
  }

  @Test
  void saysWhyAFolderCannotBeWritten() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    assertThat(Call.of("run", PAPER, "--out", file.resolve("run")).refusal())
        .contains("cannot be written", "--out");
  }
}
