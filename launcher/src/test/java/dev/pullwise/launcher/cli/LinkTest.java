package dev.pullwise.launcher.cli;

import static dev.pullwise.launcher.cli.Call.set;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bursts, delay and windows. */
class LinkTest extends Runs {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.2",
        "{good_to_bad: 0.0125, bad_to_good: 0.05}",
        "{good_to_bad: 0.05, bad_to_good: 0.05}",
        "{good_to_bad: 0.03, bad_to_good: 0.1, when_good: 0.05, when_bad: 0.8}"
      })
  void keepsAMeanBudgetAndIsNowhereWorseThanATimer(String loss) {
    JsonNode results =
        call(
                "sweep",
                STICKY,
                "--policies=effect-aware,periodic",
                "--vary=channel.delay_slots=0,2,{min: 0, max: 4}",
                "--vary=budget.per_slot=0.02,0.2,0.8",
                set(
                    "channel.loss=" + loss,
                    "budget.query_cost=1",
                    "goe.max_age=120",
                    "slots=10000",
                    "replications=24"))
            .json()
            .get("results");

    assertThat(results)
        .hasSize(18)
        .allSatisfy(
            result -> {
              assertThat(result.at("/budget/spent").asDouble())
                  .as("%s", result.get("varied"))
                  .isLessThan(1.03 * result.at("/budget/allowed").asDouble());
              assertThat(result.at("/gain/goe/mean").asDouble())
                  .as("%s", result.get("varied"))
                  .isGreaterThanOrEqualTo(-1.5 * result.at("/gain/goe/ci95").asDouble());
            });
  }

  @Test
  void saysWhenItRunsATimer() {
    assertThat(
            call(
                    "run",
                    STICKY,
                    set("channel.delay_slots=6", "budget.per_slot=0.4", "replications=2"))
                .err())
        .contains("runs a timer");
  }

  @Test
  void noPolicyOverspendsAWindowAndEffectAwareDumpsNothingAtItsEnd() throws IOException {
    call(
            "compare",
            STICKY,
            "--trace",
            "--policies=effect-aware,adaptive,algorithm-1,qaoi-aware,voi-aware,periodic,binomial,markovian,oldest-first,max-weight",
            set("budget.window=100", "slots=1000", "replications=6"))
        .succeeded();
    List<Map<String, String>> pulls =
        rows("trace.csv").stream().filter(row -> row.get("pulled").equals("1")).toList();

    assertThat(
            pulls.stream()
                .collect(
                    groupingBy(
                        row ->
                            List.of(
                                row.get("policy"),
                                row.get("replication"),
                                (Integer.parseInt(row.get("slot")) - 1) / 100),
                        counting()))
                .values())
        .hasSizeGreaterThan(500)
        .allMatch(queries -> queries <= 20);
    assertThat(
            pulls.stream()
                .filter(row -> row.get("policy").equals("effect-aware"))
                .mapToDouble(row -> (Integer.parseInt(row.get("slot")) - 1) % 100 >= 90 ? 1 : 0)
                .average()
                .orElseThrow())
        .isLessThan(0.16);
  }

  @ParameterizedTest
  @ValueSource(strings = {"table.json", "table.csv"})
  void aRetryRuleIsReadableAndRunsAgainFromItsExport(String name) {
    Path bursty = PAPER.resolveSibling("bursty.yaml");
    assertThat(Call.of("solve", bursty, "--export", folder.resolve(name)).succeeded().out())
        .containsPattern("after a loss, try again in \\d+ slots");

    assertThat(
            call("run", bursty, set("policy.kind=table", "policy.file=" + folder.resolve(name)))
                .result()
                .get("measured"))
        .isEqualTo(call("run", bursty).result().get("measured"));
  }

  @Test
  void warmUpIsPaidForButNotScored() throws IOException {
    JsonNode result =
        call("run", PAPER, "--trace", set("slots=50", "replications=1", "warm_up=30")).result();

    assertThat(result.at("/measured/goe/mean").asDouble())
        .isCloseTo(
            rows("trace.csv").stream()
                .skip(30)
                .mapToDouble(row -> Double.parseDouble(row.get("goe")))
                .average()
                .orElseThrow(),
            within(1e-12));
    assertThat(result.at("/budget/spent").asDouble())
        .isEqualTo(
            0.5 * rows("trace.csv").stream().filter(row -> row.get("pulled").equals("1")).count());
  }
}
