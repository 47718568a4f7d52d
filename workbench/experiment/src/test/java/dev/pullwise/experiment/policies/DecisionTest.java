package dev.pullwise.experiment.policies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.model.link.SlotLoop;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the table in docs/architecture.md: which scenario gets which decision. */
class DecisionTest {
  private static final String DELAYED =
      "channel: {loss: 0, delay_slots: 5}, goe: {max_age: 50}, budget: {query_cost: 1, per_slot:"
          + " 0.6}";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          seed: 1 | Tables | true
          policy: {minimize: error} | Tables | true
          sensors: [{name: a, count: 3}] | Tables | true
          source: {transitions: {sticky: 0.9}}, channel: {loss: {good_to_bad: 0.05, bad_to_good: 0.2}} | Tables | true
          budget: {enforce: hard} | Index | false
          source: {transitions: {sticky: 0.9}}, budget: {per_slot: 0.1, window: 200} | Index | false
          budget: {queries_per_slot: 1}, sensors: [{name: a, count: 3}] | Index | false
          channel: {delay_slots: {min: 0, max: 2}}, budget: {per_slot: 0.05} | Index | false
          channel: {loss: 0, delay_slots: 5}, goe: {max_age: 50}, budget: {query_cost: 1, per_slot: 0.6} | Timer | false
          policy: {kind: periodic} | Timer | true
          policy: {kind: periodic-retry} | Tuned | true
          policy: {kind: periodic-retry}, budget: {enforce: hard} | Tuned | false
          policy: {kind: algorithm-1} | Tables | true
          policy: {kind: binomial} | Tables | true
          source: {levels: 2}, policy: {kind: table, pull_from_age: [1, 3]} | Tables | true
          policy: {kind: markovian} | Rule | true
          policy: {kind: max-weight} | Rule | false
          policy: {kind: adaptive} | Learner | false
          policy: {kind: push} | Pusher | true
          policy: {kind: push}, budget: {enforce: hard} | Pusher | false
          policy: {kind: on-change} | Pusher | false
          """)
  void decides(String yaml, String decision, boolean predicts) {
    Plan plan = Scenarios.plan(folder, yaml);

    assertThat(plan.decision().getClass().getSimpleName()).isEqualTo(decision);
    assertThat(plan.predicts()).isEqualTo(predicts);
  }

  @ParameterizedTest
  @ValueSource(strings = {"timer.json", "timer.csv"})
  void aTimerIsWhatItExports(String name) throws IOException {
    Plan plan = Scenarios.plan(folder, DELAYED);
    var export = new Export(plan, Map.of(), 0);
    Files.writeString(folder.resolve(name), name.endsWith("csv") ? export.csv() : export.json());

    assertThat(plan.planned()).isEqualTo(Map.of(Measure.QUERY_RATE, 0.6));
    assertThat(
            Scenarios.plan(folder, DELAYED, "policy={kind: table, file: " + name + "}")
                .decision()
                .schedule())
        .isEqualTo(new PolicySchedule(new PeriodicPolicy(0.6)));
  }

  @Test
  void blamesTheWaitForAnAnswerOnlyWhereQueriesOverlap() {
    assertThat(Scenarios.plan(folder, DELAYED).warnings())
        .singleElement()
        .asString()
        .contains("runs a timer", "several queries out");
    assertThat(
            Scenarios.plan(
                    folder,
                    "source: {levels: 5}, channel: {loss: 0, delay_slots: {min: 0, max: 2}},"
                        + " budget: {query_cost: 1, per_slot: 0.02}, policy: {minimize: aoii}")
                .warnings())
        .isEmpty();
  }

  @Test
  void aFleetFallsBackSensorBySensor() {
    String fleet =
        "slots: 5000, replications: 6, warm_up: 200, source: {transitions: {walk: 0.2}}, goe:"
            + " {max_age: 50}, budget: {query_cost: 1, per_slot: 1.2}, policy: {minimize: error},"
            + " sensors: [{name: far, weight: 5, channel: {loss: 0.5, delay_slots: 5}}, {name:"
            + " near, count: 2, source: {transitions: {walk: 0.01}}}]";

    assertThat(Scenarios.plan(folder, fleet).decision().tables())
        .extracting(WaitTable::isTimer)
        .containsExactly(true, false);
    assertThat(
            Scenarios.compare(folder, fleet, "effect-aware,max-weight")
                .get("max-weight")
                .gain()
                .percent(Measure.ERROR)
                .mean())
        .isGreaterThan(-2);
  }

  @Test
  void saysWhenAFleetIsTooLargeToRehearse() {
    assertThat(
            Scenarios.plan(
                    folder,
                    "replications: 1, channel: {delay_slots: 1}, budget: {per_slot: 500}, sensors:"
                        + " [{name: a, count: 3000}]")
                .warnings())
        .anyMatch(warning -> warning.contains("too large to rehearse"));
  }

  @Test
  void aWindowDoesNotSpoilACyclicSource() {
    assertThat(
            Scenarios.compare(
                    folder,
                    "slots: 5000, replications: 4, source: {transitions: [[0, 1, 0], [0, 0, 1], [1,"
                        + " 0, 0]]}, channel: {loss: 0}, budget: {query_cost: 1, per_slot: 0.5,"
                        + " window: 250}, policy: {minimize: wrong}",
                    "effect-aware")
                .get("effect-aware")
                .measured(Measure.WRONG)
                .mean())
        .isCloseTo(1 / 3.0, within(0.01));
  }

  @Test
  void adaptivePlansForTheDelay() {
    Map<String, RunResult> results =
        Scenarios.compare(
            folder,
            "slots: 3000, replications: 4, warm_up: 500, source: {levels: 4, transitions: {sticky:"
                + " 0.7}}, channel: {loss: 0, delay_slots: 5}, budget: {query_cost: 1, per_slot:"
                + " 0.25}, goe: {max_age: 200}, policy: {kind: adaptive, minimize: alarm}, truth:"
                + " {alarm: {above: 0.7}}",
            "adaptive,effect-aware");

    assertThat(results.get("adaptive").measured(Measure.ALARM).mean())
        .isLessThan(1.25 * results.get("effect-aware").measured(Measure.ALARM).mean());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"0 | true", "5 | false", "{min: 0, max: 6} | false"})
  void hasABoundOnlyWhereNoPolicyCanBeatIt(String delay, boolean bounded) {
    Scenario scenario =
        Scenarios.file(
                folder,
                "goe: {max_age: 50}, budget: {per_slot: 1, queries_per_slot: 2}, sensors: [{name:"
                    + " a, count: 3}], channel: {delay_slots: "
                    + delay
                    + "}")
            .read(List.of());

    assertThat(new Planner(scenario).bound().isEmpty()).isEqualTo(!bounded);
  }

  @Test
  void refusesAnIndexThatGivesNoNumber() {
    assertThatThrownBy(() -> Scenarios.plan(folder, "policy: {kind: index, index: age/wait}"))
        .hasMessageContainingAll("gives no number", "wait 0");
  }

  @Test
  void aReplaysTimersStartAtEveryPhase() {
    Plan plan =
        Scenarios.plan(
            folder, "source: {levels: 3, replay: ramp.csv}, policy: {kind: periodic, period: 5}");
    SlotLoop roles = plan.trial(false).join(0, 20);
    List<Long> asked = new ArrayList<>();
    for (int slot = 1; slot <= 5; slot++) {
      roles.runSlots(1);
      asked.add(roles.actuation().tally().queriesTotal());
    }

    assertThat(asked).last().isEqualTo(20L);
    assertThat(IntStream.range(0, 5))
        .allSatisfy(slot -> assertThat(asked.get(slot)).isCloseTo(4L * (slot + 1), within(1L)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"average", "hard"})
  void aLoneSensorsOwnFormsRunAsAFleetsWould(String enforce) {
    Plan table =
        Scenarios.plan(
            folder,
            "source: {transitions: {sticky: 0.9}}, budget: {per_slot: 0.1, enforce: "
                + enforce
                + "}, policy: {kind: qaoi-aware}");
    Plan timer = new Planner(table.scenario()).plan(PolicyKind.PERIODIC);

    assertThat(goe(table, table.decision().schedule()))
        .isEqualTo(goe(table, new TableSchedule(table.decision().tables())));
    assertThat(goe(timer, timer.decision().schedule()))
        .isEqualTo(
            goe(
                timer,
                new Schedules(timer.scenario(), timer.models())
                    .rule(RivalSchedule.Rule.IN_TURN, "", 0.2)));
    assertThat(
            FleetSolver.solve(table.models(), 0.1, SpendingRules.NO_CAP)
                .tables()
                .get(0)
                .first()
                .cells())
        .containsExactly(
            new Planner(table.scenario())
                .plan(PolicyKind.EFFECT_AWARE)
                .decision()
                .tables()
                .get(0)
                .first()
                .cells(),
            within(1e-9));
  }

  private static double[] goe(Plan plan, Schedule schedule) {
    SlotLoop roles =
        new Plan(
                plan.kind(),
                plan.scenario(),
                plan.models(),
                new Decision.Rule(schedule),
                plan.rules(),
                plan.forecast(),
                List.of())
            .trial(false)
            .join(0, 5);
    roles.runSlots(plan.scenario().slots());
    return roles.actuation().tally().goeSum;
  }
}
