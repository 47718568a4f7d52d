package dev.pullwise.experiment.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.PolicyKind;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run says truly whether it kept its budget, and baselines are judged fairly. */
class VerdictTest {
  private static final String STICKY =
      "source: {transitions: {sticky: 0.9}}, goe: {max_age: 60}, budget: {per_slot: 0.1}";

  @TempDir Path folder;

  private Spending spending(String yaml, String policy, String... settings) {
    return Scenarios.compare(folder, yaml, policy, settings).get(policy).budget();
  }

  @Test
  void fewReplicationsExcuseNoLargeExcess() {
    Spending budget =
        spending(
            STICKY,
            "table",
            "replications=2",
            "seed=3",
            "channel.delay_slots=1",
            "policy.pull_from_age=[9, 9, 8, 7, 5, 4, 3, 2, 2, 2]");

    assertThat(budget.spent()).isGreaterThan(1.3 * budget.allowed());
    assertThat(budget.verdict()).isIn(Spending.Verdict.UNCLEAR, Spending.Verdict.OVERSPENT);
  }

  @Test
  void oneReplicationWithoutAPredictionIsUnclear() {
    assertThat(
            spending(
                    STICKY,
                    "table",
                    "replications=1",
                    "channel.delay_slots=1",
                    "policy.pull_from_age=[2, 2, 2, 2, 2, 2, 2, 2, 2, 2]")
                .verdict())
        .isEqualTo(Spending.Verdict.UNCLEAR);
  }

  @Test
  void manyShortReplicationsShowTheStart() {
    assertThat(spending("replications: 5000, slots: 5", "effect-aware").verdict())
        .isEqualTo(Spending.Verdict.START_UP);
  }

  @Test
  void aMatchedBaselineTakesTheLeadersVerdict() {
    assertThat(
            Scenarios.compare(
                    folder,
                    STICKY,
                    "effect-aware,periodic",
                    "slots=5000",
                    "replications=10",
                    "budget={query_cost: 1, per_slot: 0.6}",
                    "sensors=[{name: a, count: 3}]")
                .values())
        .extracting(result -> result.budget().verdict())
        .containsOnly(Spending.Verdict.SAMPLING_ERROR);
  }

  @Test
  void aTimerIsNotMadeToSpendWhatDoesNotPay() {
    RunResult timer =
        Scenarios.compare(
                folder,
                "slots: 5000, replications: 10, channel: {delay_slots: 2}, budget: {query_cost: 1,"
                    + " per_slot: 0.5, enforce: hard}, policy: {maximize: ngoe}",
                "effect-aware,periodic")
            .get("periodic");

    assertThat(timer.measured(Measure.QUERY_RATE).mean()).isLessThan(0.15);
    assertThat(timer.gain().percent(Measure.NGOE).mean()).isBetween(-1.0, 1.0);
  }

  @Test
  void warnsOfAVariedKeyThatThePolicyIgnores() {
    var point =
        new GridPoint(
            Scenarios.file(folder, "seed: 1"),
            List.of(),
            List.of(Assignment.parse("policy.rate=0.1")),
            List.of());

    assertThat(new Experiment(Experiment.Kind.SWEEP, List.of(point)).check(List.of(0)).warnings())
        .singleElement()
        .asString()
        .contains("policy.rate", "no effect");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.2",
        "{good_to_bad: 0.0125, bad_to_good: 0.05}",
        "{good_to_bad: 0.05, bad_to_good: 0.05}",
        "{good_to_bad: 0.03, bad_to_good: 0.1, when_good: 0.05, when_bad: 0.8}"
      })
  void keepsAMeanBudgetAndIsNowhereWorseThanATimer(String loss) {
    for (String delay : List.of("0", "2", "{min: 0, max: 4}")) {
      for (String perSlot : List.of("0.02", "0.2", "0.8")) {
        Map<String, RunResult> results =
            Scenarios.compare(
                folder,
                STICKY,
                "effect-aware,periodic",
                "channel={loss: " + loss + ", delay_slots: " + delay + "}",
                "budget={query_cost: 1, per_slot: " + perSlot + "}",
                "goe.max_age=120",
                "slots=10000",
                "replications=24");
        Spending budget = results.get("effect-aware").budget();
        MeanWithInterval gain = results.get("periodic").gain().in(Measure.GOE);

        assertThat(budget.spent()).as("%s, %s", delay, perSlot).isLessThan(1.03 * budget.allowed());
        assertThat(gain.mean())
            .as("%s, %s", delay, perSlot)
            .isGreaterThanOrEqualTo(-1.5 * gain.ci95());
      }
    }
  }

  @Test
  void aTimerGetsAsManyMessagesAsTheLeaderSentWhereThatIsFarFromItsPrediction() {
    Map<String, RunResult> results =
        Scenarios.compare(
            folder,
            "slots: 1000, replications: 20, seed: 55, source: {transitions: [[0, 1], [1, 0]],"
                + " readings: [10, 12]}, truth: {alarm: {above: 11}}, budget: {per_slot: 0.002},"
                + " policy: {kind: push, minimize: alarm}",
            "push,periodic");
    RunResult push = results.get("push");

    assertThat(push.measured(Measure.QUERY_RATE).mean())
        .isGreaterThan(1.5 * push.predicted(Measure.QUERY_RATE));
    assertThat(results.get("periodic").paid()).isBetween(push.paid() - 2, push.paid() + 2);
  }

  @Test
  void aBaselineDoesNotCopyTheExcessOfALeaderThatOverran() {
    // The table asks in every slot, where the budget pays for one in five.
    Plan table =
        Scenarios.plan(
            folder, STICKY, "policy={kind: table, pull_from_age: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]}");
    try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), () -> false)) {
      Engine.Outcome outcome = engine.run(table.trial(false), Engine.Observer.NONE);
      var leader = new MeasuredRun(table, outcome, true);
      DoubleSupplier timersRate =
          () ->
              FairRate.plan(
                      new Planner(table.scenario()),
                      PolicyKind.PERIODIC,
                      leader,
                      leader.evenRate(),
                      true,
                      () -> false)
                  .planned()
                  .get(Measure.QUERY_RATE);

      assertThat(timersRate.getAsDouble()).isCloseTo(1, within(1e-9));
      outcome.counts().add(Count.OVERRUNS, 1);
      assertThat(timersRate.getAsDouble()).isCloseTo(0.2, within(1e-9));
    }
  }

  @Test
  void aRunStoppedWithinAHardWindowIsAllowedItsShareOfThatWindow() {
    // A window of 10 slots allows 2 queries, so 13 slots have 2 + 0.6, unless the run ends there.
    String hard = "replications: 1, budget: {per_slot: 0.1, window: 10}, policy: {kind: periodic}";
    Plan ending = Scenarios.plan(folder, hard, "slots=13");
    Plan stopped = Scenarios.plan(folder, hard, "slots=100");
    try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), () -> false)) {
      Engine.Outcome outcome = engine.run(ending.trial(false), Engine.Observer.NONE);

      assertThat(Spending.of(new MeasuredRun(stopped, outcome, true)).queriesAllowed())
          .isCloseTo(2.6, within(1e-12));
      assertThat(Spending.of(new MeasuredRun(ending, outcome, true)).queriesAllowed()).isEqualTo(2);
    }
  }

  @Test
  void aGainIsJudgedByItsPercentageWhereItHasOne() {
    var difference = new MeanWithInterval(0.0084, 0.0085);
    var percent = new MeanWithInterval(7.2, 6.8);
    var ofNothing = new MeanWithInterval(Double.POSITIVE_INFINITY, Double.NaN);

    assertThat(
            new RunResult.Gain("a", Map.of("goe", difference, "goe_percent", percent))
                .judged(Measure.GOE))
        .isEqualTo(percent);
    assertThat(
            new RunResult.Gain("a", Map.of("goe", difference, "goe_percent", ofNothing))
                .judged(Measure.GOE))
        .isEqualTo(difference);
  }
}
