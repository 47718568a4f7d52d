package dev.pullwise.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.measure.NamedMeasure;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Draws scenarios across sources, links, aims, budgets and fleets, with most keys left at their
 * defaults. {@code bench/combinations} draws many more.
 */
class CombinationsTest {
  /**
   * A policy may fall behind a simple rival by this many percent, and by chance, with no warning.
   */
  private static final Map<String, Double> TOLERATED =
      Map.of("effect-aware", 8.0, "adaptive", 30.0);

  @TempDir Path folder;

  static IntStream seeds() {
    // 172, 188 and 494 draw a source that goes round, on which many tables are equally good and
    // some are silent for longer than the run. In 965 a sensor's share rounds down to no send.
    return IntStream.concat(
        IntStream.range(0, Integer.getInteger("combinations", 30)),
        IntStream.of(172, 188, 494, 965));
  }

  private static String draw(int seed) {
    var random = new SplittableRandom(seed);
    Function<String, String> any =
        choices -> {
          String[] each = choices.split("\\|", -1);
          return each[random.nextInt(each.length)];
        };
    String sources =
        "{levels: 4}|{levels: 4, transitions: {sticky: 0.9}}|{levels: 5, transitions: {walk:"
            + " 0.05}}|{levels: 4, transitions: {walk: 0.3}}|{transitions: [[0.1, 0.9, 0], [0, 0.1,"
            + " 0.9], [0.9, 0, 0.1]]}";
    String channels =
        "{}|{}|{loss: 0}|{loss: 0.6}|{loss: {good_to_bad: 0.03, bad_to_good: 0.1}}|{loss:"
            + " {good_to_bad: 0.05, bad_to_good: 0.1, when_good: 0.1, when_bad: 0.7}}|{delay_slots:"
            + " 3}|{delay_slots: {min: 0, max: 3}}";
    boolean fleet = random.nextInt(3) == 0;
    double perSlot = Double.parseDouble(any.apply("0.04|0.1|0.25|0.6")) * (fleet ? 3 : 1);
    return "slots: 3000, replications: 8, warm_up: 500, seed: "
        + seed
        + ", source: "
        + any.apply(sources)
        + ", channel: "
        + any.apply(channels)
        + any.apply("|||, goe: {max_age: 100}")
        + ", budget: {query_cost: 1, per_slot: "
        + perSlot
        + any.apply("||, enforce: hard|, window: 250")
        + (fleet ? any.apply("|, queries_per_slot: 1") : "")
        + "}"
        + any.apply(
            "||, policy: {maximize: ngoe}|, policy: {minimize: error}|, policy: {minimize: error}|,"
                + " policy: {minimize: wrong}|, policy: {minimize: aoii}|, policy: {minimize:"
                + " alarm}, truth: {alarm: {above: 0.7}}")
        + (fleet
            ? ", sensors: [{name: a, count: 2}, {name: b, weight: "
                + any.apply("1|4")
                + ", query_cost: "
                + any.apply("1|2")
                + ", channel: "
                + any.apply(channels)
                + "}]"
            : "");
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void holdsTogether(int seed) {
    assertHoldsTogether(draw(seed));
  }

  private void assertHoldsTogether(String yaml) {
    Plan plan = Scenarios.plan(folder, yaml);
    Map<String, RunResult> results =
        Scenarios.compare(
            folder,
            yaml,
            "effect-aware,adaptive,periodic,periodic-retry,oldest-first,max-weight"
                + (plan.rules().isCapped() ? "" : ",push,on-change"));
    RunResult ours = results.get("effect-aware");
    NamedMeasure aim = plan.aim();

    for (RunResult result : results.values()) {
      assertThat(result.budget().mostQueriesInASlot())
          .as(yaml)
          .isLessThanOrEqualTo(plan.rules().queriesPerSlot());
      if (plan.scenario().budget().isHard()) {
        assertThat(result.budget().mostSpentByAReplication())
            .as(yaml)
            .isLessThanOrEqualTo(result.budget().allowedPerReplication());
      }
      MeanWithInterval measured = result.measured(aim);
      if (!Double.isNaN(result.predicted(aim))
          && result.warnings().stream().noneMatch(warning -> warning.contains("may not reach"))) {
        assertThat(measured.mean())
            .as("%s in %s", result.policy(), yaml)
            .isCloseTo(result.predicted(aim), within(slack(measured)));
      }
    }
    if (!Double.isNaN(ours.bound(aim))) {
      assertThat(aim.direction() * (ours.measured(aim).mean() - ours.bound(aim)))
          .as(yaml)
          .isLessThan(slack(ours.measured(aim)));
    }
    if (!(plan.decision() instanceof Decision.Index) && !plan.rules().isHard()) {
      assertExportRunsAlike(yaml, plan, ours);
    }
    TOLERATED.keySet().stream()
        .filter(policy -> !plan.scenario().hasVariables() || !policy.equals("adaptive"))
        .forEach(policy -> assertLosesLittleOrWarns(yaml, results, policy, TOLERATED.get(policy)));
  }

  static IntStream seedsWithVariables() {
    return IntStream.range(0, Integer.getInteger("combinations", 30) / 3);
  }

  private static String drawWithVariables(int seed) {
    var random = new SplittableRandom(seed);
    Function<String, String> any =
        choices -> {
          String[] each = choices.split("\\|", -1);
          return each[random.nextInt(each.length)];
        };
    boolean fleet = random.nextInt(3) == 0;
    return "slots: 3000, replications: 8, warm_up: 500, seed: "
        + seed
        + ", source: "
        + any.apply(
            "{levels: 3}|{levels: 3, transitions: {sticky: 0.9}}|{transitions: [[0.1, 0.9], [0.9,"
                + " 0.1]]}")
        + ", variables: {battery: {start: 2, next: 'min(2, battery - pulled + chance("
        + any.apply("0.2|0.6|1")
        + "))'}, busy: {next: '"
        + any.apply("1 - busy|chance(0.3)|chance(if(busy, 0.8, 0.1))")
        + "'}}"
        + ", measures: {late: 'busy * (age > 3)', miss: 'abs(truth - held) + pulled / 10'}"
        + ", channel: {"
        + any.apply("loss: 0|loss: 0.3|loss: 0.1 + busy / 2|query_loss: 0.2")
        + "}"
        + ", goe: {max_age: 50"
        + any.apply("|, formula: (1 + busy) * value / age")
        + "}"
        + ", budget: {only_if: battery > 0, query_cost: "
        + any.apply("1|1|1 - busy / 2")
        + ", per_slot: "
        + Double.parseDouble(any.apply("0.1|0.25|0.6")) * (fleet ? 3 : 1)
        + any.apply("||, enforce: hard|, window: 250")
        + (fleet ? any.apply("|, queries_per_slot: 1") : "")
        + "}"
        + ", policy: {"
        + any.apply(
            "|maximize: ngoe|minimize: age|minimize: late|minimize: miss|minimize: aoii|minimize:"
                + " estimate_error")
        + "}"
        + (fleet
            ? ", sensors: [{name: a, count: 2}, {name: b, weight: 3, variables: {busy: {next:"
                + " '1'}}}]"
            : "");
  }

  @ParameterizedTest
  @MethodSource("seedsWithVariables")
  void holdsTogetherWithVariables(int seed) {
    assertHoldsTogether(drawWithVariables(seed));
  }

  private static double slack(MeanWithInterval measured) {
    return 2.5 * measured.ci95() + 0.02 * Math.abs(measured.mean()) + 1e-3;
  }

  private void assertExportRunsAlike(String yaml, Plan plan, RunResult run) {
    WholeFile.write(folder.resolve("export.json"), new Export(plan, Map.of(), 0).json());

    assertThat(
            Scenarios.compare(folder, yaml, "table", "policy.file=export.json")
                .get("table")
                .measured(plan.aim()))
        .as(yaml)
        .isEqualTo(run.measured(plan.aim()));
  }

  private static void assertLosesLittleOrWarns(
      String yaml, Map<String, RunResult> results, String policy, double percent) {
    RunResult ours = results.get(policy);
    NamedMeasure aim = ours.aim();
    for (String name : List.of("periodic", "oldest-first", "max-weight")) {
      MeanWithInterval rival = results.get(name).measured(aim);
      boolean warned =
          ours.warnings().stream()
              .anyMatch(
                  warning ->
                      warning.matches(".*(does better|may do better|leaves little to choose).*"));
      if (!warned) {
        assertThat(aim.direction() * (rival.mean() - ours.measured(aim).mean()))
            .as("%s against %s at %s in %s", policy, name, rival, yaml)
            .isLessThanOrEqualTo(
                percent / 100 * Math.abs(rival.mean()) + rival.ci95() + ours.measured(aim).ci95());
      }
    }
  }
}
