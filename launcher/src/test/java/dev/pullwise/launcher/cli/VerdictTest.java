package dev.pullwise.launcher.cli;

import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A run says truly whether it kept its budget, and whether a key did anything. */
class VerdictTest extends Runs {
  private String verdict(Path scenario, String... settings) {
    return call("run", scenario, set(settings)).result().at("/budget/verdict").asText();
  }

  @Test
  void fewReplicationsExcuseNoLargeExcess() {
    JsonNode budget =
        call(
                "run",
                STICKY,
                set(
                    "replications=2",
                    "seed=3",
                    "slots=1000",
                    "channel.delay_slots=1",
                    "policy={kind: table, pull_from_age: [9, 9, 8, 7, 5, 4, 3, 2, 2, 2]}"))
            .result()
            .get("budget");

    assertThat(budget.get("spent").asDouble())
        .isGreaterThan(1.3 * budget.get("allowed").asDouble());
    assertThat(budget.get("verdict").asText()).isIn("unclear", "overspent");
  }

  @Test
  void oneReplicationWithoutAPredictionIsUnclear() {
    assertThat(
            verdict(
                STICKY,
                "replications=1",
                "channel.delay_slots=1",
                "policy={kind: table, pull_from_age: [2, 2, 2, 2, 2, 2, 2, 2, 2, 2]}"))
        .isEqualTo("unclear");
  }

  @Test
  void manyShortReplicationsShowTheStart() {
    assertThat(verdict(PAPER, "replications=5000", "slots=5")).isEqualTo("start-up");
  }

  @Test
  void warnsOfAVariedKeyThatThePolicyIgnores() {
    assertThat(
            call("sweep", PAPER, "--vary=policy.rate=0.1,0.5", set("replications=1"))
                .succeeded()
                .err())
        .contains("policy.rate", "no effect");
  }
}
