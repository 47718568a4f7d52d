package dev.pullwise.experiment.policies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.experiment.Scenarios;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaxAgeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seed: 1 | false",
        "policy: {minimize: error} | true",
        "budget: {per_slot: 0.01} | true",
        "budget: {per_slot: 9, queries_per_slot: 2}, sensors: [{name: a, count: 40}] | true",
        "goe: {max_age: 10}, policy: {minimize: error} | false",
        "channel: {loss: 1}, policy: {kind: periodic, minimize: error} | false"
      })
  void isAutoByDefaultWhereTenWouldGetInTheWay(String yaml, boolean auto) {
    assertThat(Scenarios.plan(folder, yaml).scenario().entries().get(0).autoMaxAge())
        .isEqualTo(auto);
  }

  @ParameterizedTest
  @ValueSource(strings = {"effect-aware", "adaptive"})
  void oneRefusalGivesEveryWayOut(String kind) {
    String fleet =
        "goe: {max_age: 10}, budget: {query_cost: 1, per_slot: 2, queries_per_slot: 2}, sensors:"
            + " [{name: a, count: 40}], policy: {minimize: error, kind: "
            + kind
            + "}";

    // Each sensor may take 1/20 a slot, and takes 1 / (0.8 max_age + 0.2).
    assertThatThrownBy(() -> Scenarios.plan(folder, fleet))
        .hasMessageContainingAll(
            "goe.max_age 10",
            "per_slot to at least 4.879",
            "queries_per_slot to at least 5",
            "goe.max_age to at least 25",
            "auto");
    assertThat(Scenarios.plan(folder, fleet, "goe.max_age=25").warnings())
        .singleElement()
        .asString()
        .contains("takes 99.0% of the budget");
    assertThat(Scenarios.plan(folder, fleet, "goe.max_age=auto").warnings()).isEmpty();
  }

  @Test
  void warnsThatAWindowIsHard() {
    assertThat(Scenarios.plan(folder, "budget: {enforce: average, window: 100}").warnings())
        .anyMatch(warning -> warning.contains("makes the budget hard"));
  }
}
