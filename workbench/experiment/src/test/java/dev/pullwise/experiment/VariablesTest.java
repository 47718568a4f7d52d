package dev.pullwise.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.PeriodicSearch;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VariablesTest {
  private static final String BATTERY =
      "variables: {battery: {start: 2, next: 'min(2, battery - pulled + chance(0.2))'}}";

  @TempDir Path folder;

  private static String gallery(String name) throws IOException {
    return Files.readString(Path.of("../../examples/models", name + ".yaml"));
  }

  /** The figures are those of a value iteration over all states. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "least-age | seed=1 | 3.2",
        "deadline | seed=1 | 0.3",
        "battery | variables.battery={start: 1, next: \"min(1, battery - pulled + chance(0.2))\"} |"
            + " 4.7010582",
        "battery | variables.battery={start: 2, next: \"min(2, battery - pulled + chance(0.2))\"} |"
            + " 3.8939264",
        "battery | seed=1 | 3.2984651",
        "battery | variables.battery={start: 15, next: \"min(15, battery - pulled + chance(0.2))\"}"
            + " | 3.0597595",
        "requests | seed=1 | 0.5619546",
        "query-age | seed=1 | 1.5712044",
        "query-age | budget.per_slot=0.12 | 2.2499878",
        "changing-cost | seed=1 | 0.3836918",
        "sun-and-cloud | seed=1 | 0.9870558",
        "retries | seed=1 | 2.6492301",
        "lost-queries | seed=1 | 0.2134532",
        "best-guess | seed=1 | 0.9562175"
      })
  void theGalleryReachesItsKnownOptimum(String name, String setting, double optimum)
      throws IOException {
    Plan plan = Scenarios.plan(folder, gallery(name), setting);

    assertThat(plan.planned().get(plan.aim())).isCloseTo(optimum, within(1e-5));
    assertThat(plan.predicts()).isTrue();
    assertThat(plan.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "effect-aware",
        "periodic",
        "periodic-retry",
        "binomial",
        "markovian",
        "table",
        "oldest-first",
        "max-weight",
        "index"
      })
  void noPolicyPullsWhereItMayNot(String policy) {
    RunResult result =
        Scenarios.compare(
                folder,
                "slots: 500, "
                    + BATTERY
                    + ", measures: {cheats: pulled * (battery < 1), empty: battery < 1}, budget:"
                    + " {per_slot: 1, only_if: battery >= 1}, goe: {max_age: 3}, source: {levels:"
                    + " 2}, policy: {index: battery, pull_from_age: [1, 1]}",
                policy)
            .get(policy);

    assertThat(result.figures().measured().get("cheats").mean()).isZero();
    assertThat(result.figures().measured().get("empty").mean()).isGreaterThan(0.3);
    assertThat(result.paid()).isPositive();
  }

  @Test
  void aTimerWhoseTurnIsBlockedAsksAsSoonAsItMay() {
    RunResult timer =
        Scenarios.compare(
                folder,
                "slots: 1000, variables: {phase: {next: (phase + 1) % 10}}, budget: {only_if: phase"
                    + " == 3}, policy: {period: 10}",
                "periodic")
            .get("periodic");

    assertThat(timer.measured(Measure.QUERY_RATE).mean()).isBetween(0.099, 0.1);
  }

  @Test
  void whereCostsVaryTheBaselinesSpendAsMuchAsTheLeader() throws IOException {
    Map<String, RunResult> results =
        Scenarios.compare(
            folder,
            gallery("changing-cost"),
            "effect-aware,periodic,periodic-retry,binomial,markovian,oldest-first",
            "slots=2000",
            "replications=20");

    assertThat(results.values())
        .hasSize(6)
        .allSatisfy(
            result -> {
              assertThat(result.budget().spent())
                  .as(result.policy())
                  .isCloseTo(10_000, withinPercentage(2));
              assertThat(result.budget().queriesAllowed()).isNaN();
              assertThat(result.warnings()).noneMatch(warning -> warning.contains("overspend"));
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "csv"})
  void aFleetsExportReadsBack(String form) {
    String yaml =
        "slots: 300, source: {levels: 3}, budget: {per_slot: 0.3}, goe: {max_age: 20}, sensors:"
            + " [{name: mains}, {name: cell, only_if: Charge, variables: {Charge: {start: 1, next:"
            + " 'min(1, Charge - pulled + chance(0.3))'}}}]";
    var export = new Export(Scenarios.plan(folder, yaml), Map.of(), 0);
    WholeFile.write(
        folder.resolve("table." + form), form.equals("json") ? export.json() : export.csv());

    assertThat(
            Scenarios.compare(folder, yaml, "table", "policy.file=table." + form)
                .get("table")
                .figures()
                .measured())
        .isEqualTo(
            Scenarios.compare(folder, yaml, "effect-aware")
                .get("effect-aware")
                .figures()
                .measured());
    assertThatThrownBy(
            () ->
                Scenarios.plan(
                    folder,
                    yaml.replace("min(1", "min(2"),
                    "policy={kind: table, file: table." + form + "}"))
        .hasMessageContaining("no whole table for Charge = 2");
    assertThatThrownBy(
            () ->
                Scenarios.plan(
                    folder,
                    yaml.replace("Charge", "other"),
                    "policy={kind: table, file: table." + form + "}"))
        .hasMessageContaining("variable");
  }

  @Test
  void warnsOfAScoreWithNoFiniteMean() {
    String yaml =
        "channel: {loss: 0.6}, goe: {max_age: 12}, measures: {wild: 2 ^ age}, policy: {minimize:"
            + " wild}";

    assertThat(Scenarios.plan(folder, yaml).warnings())
        .singleElement()
        .asString()
        .contains("wild has no finite mean");
    assertThat(Scenarios.plan(folder, yaml + ", " + BATTERY.replace("- pulled", "")).warnings())
        .singleElement()
        .asString()
        .contains("often enough to matter. wild is");
  }

  @Test
  void warnsWhereNoOneTableReachesTheOptimum() {
    // Asking in every third slot is free in one phase, and better but dear in another.
    String yaml =
        "source: {levels: 1}, channel: {loss: 0}, goe: {max_age: 3}, variables: {phase: {next:"
            + " (phase + 1) % 3}}, measures: {m: (phase == 0) * age + level}, budget: {query_cost:"
            + " phase == 0, per_slot: 0.02}, policy: {minimize: m}";

    assertThat(Scenarios.plan(folder, yaml).warnings())
        .singleElement()
        .asString()
        .contains("m of 0.6667", "could near 0.6467");
    assertThat(Scenarios.plan(folder, yaml, "channel.loss=0.001").warnings())
        .noneMatch(warning -> warning.contains("could near"));
  }

  @Test
  void aBatteryThatEmptiesForGoodDrawsOneWarningThatSaysSo() {
    Plan plan =
        Scenarios.plan(
            folder,
            "variables: {battery: {start: 50, next: battery - pulled}}, budget: {only_if: battery >"
                + " 0}, policy: {minimize: age}");

    assertThat(plan.maxAge()).isEqualTo(8);
    assertThat(plan.warnings())
        .singleElement()
        .asString()
        .contains("only_if (battery > 0) ends up 0 for good", "budget.enforce: hard");
  }

  @Test
  void aBaselineMakesUpForBlockedTurnsWhereThatHelpsIt() {
    Map<String, RunResult> results =
        Scenarios.compare(
            folder,
            "replications: 20, variables: {hour: {next: (hour + 1) % 24}}, budget: {only_if: hour <"
                + " 6, per_slot: 0.03}",
            "effect-aware,binomial");

    assertThat(results.get("binomial").paid())
        .isCloseTo(results.get("effect-aware").paid(), withinPercentage(8));
  }

  @Test
  void theTimerThatMatchesIsChargedOnlyWhatItSendsAtWhatThatCosts() {
    // Only every other slot allows a pull, and it is the cheap one. The optimum is a timer of 4.
    var planner =
        new Planner(
            Scenarios.file(
                    folder,
                    "replications: 4, source: {levels: 1}, channel: {loss: 0}, variables: {odd:"
                        + " {next: 1 - odd}}, budget: {only_if: odd, query_cost: 5 - 4 * odd,"
                        + " per_slot: 0.25}, policy: {minimize: age}")
                .read(List.of()));
    Plan plan = planner.plan(PolicyKind.EFFECT_AWARE);
    try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), () -> false)) {
      var leader = new MeasuredRun(plan, engine.run(plan.trial(false), Engine.Observer.NONE), true);

      assertThat(PeriodicSearch.match(planner, leader, () -> false).costTimes())
          .isCloseTo(1, within(0.03));
    }
  }

  @Test
  void aMeasureThatIsNotTheAimChangesNoPolicy() {
    String yaml = "slots: 300, channel: {delay_slots: 1}, policy: {minimize: error}";
    Map<String, RunResult> with =
        Scenarios.compare(
            folder,
            yaml + ", measures: {same: abs(truth - held), paid: pulled}",
            "effect-aware,adaptive,on-change");

    Scenarios.compare(folder, yaml, "effect-aware,adaptive,on-change")
        .forEach(
            (policy, without) -> {
              assertThat(with.get(policy).figures().measured().get("same"))
                  .isEqualTo(without.measured(Measure.ERROR));
              assertThat(with.get(policy).figures().measured().get("paid"))
                  .isEqualTo(without.measured(Measure.QUERY_RATE));
            });
  }
}
