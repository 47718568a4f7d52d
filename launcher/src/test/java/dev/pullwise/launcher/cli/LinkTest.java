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
