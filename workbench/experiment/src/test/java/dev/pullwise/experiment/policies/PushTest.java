package dev.pullwise.experiment.policies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.model.link.SlotLoop;
import dev.pullwise.model.measure.Measure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sensors that push: the optimum against figures from elsewhere, and what a sensor may know. */
class PushTest {
  private static final Map<String, String> SETTINGS =
      Map.of(
          "walk",
              "source: {levels: 6, transitions: {walk: 0.2}, readings: [0, 2, 4, 6, 8, 10]},"
                  + " channel: {loss: 0.2}, goe: {max_age: 30}, budget: {query_cost: 1, per_slot:"
                  + " 0.1}, truth: {alarm: {above: 7}}",
          "sticky",
              "source: {levels: 5, transitions: {sticky: 0.8}, readings: [1, 2, 4, 8, 16]},"
                  + " channel: {loss: 0}, goe: {max_age: 30}, budget: {query_cost: 1, per_slot:"
                  + " 0.08}, truth: {alarm: {above: 6}}",
          "rare",
              "source: {values: [0.05, 0.4, 1], transitions: [[0.97, 0.025, 0.005], [0.3, 0.5,"
                  + " 0.2], [0.05, 0.15, 0.8]], readings: [-20, -14, -3]}, channel: {loss: 0.5},"
                  + " goe: {max_age: 25}, budget: {query_cost: 1, per_slot: 0.15}, truth: {alarm:"
                  + " {above: -8}}");
  private static final String WALK =
      SETTINGS.get("walk") + ", policy: {minimize: error}, slots: 2000, replications: 10";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "walk, 0.17704229, 0.95869163, 0.44818238, 1.06648176, 0.08367947",
    "sticky, 0.20530067, 1.44218035, 0.40385884, 1.07763814, 0.12978352",
    "rare, 0.10102752, 0.56626051, 0.0590049, 0.0998812, 0.1444172"
  })
  void findsTheOptimumOfEveryAim(
      String setting, double goe, double error, double wrong, double aoii, double alarm) {
    Map.of(
            Measure.GOE,
            goe,
            Measure.ERROR,
            error,
            Measure.WRONG,
            wrong,
            Measure.AOII,
            aoii,
            Measure.ALARM,
            alarm)
        .forEach(
            (aim, optimum) -> {
              String wanted =
                  (aim.needsTruth() ? "policy.minimize=" : "policy.maximize=") + aim.key();
              assertThat(
                      Scenarios.plan(folder, SETTINGS.get(setting), "policy.kind=push", wanted)
                          .planned()
                          .get(aim))
                  .as(wanted)
                  .isCloseTo(optimum, within(1e-6));
            });
  }

  /** Chakravorty and Mahajan's figures for a random walk, here on a ring. */
  @ParameterizedTest
  @CsvSource({
    "0, 0.1, 0.73333",
    "0, 0.2, 0.44444",
    "0.3, 0.1, 0.91836",
    "0.3, 0.2, 0.59037",
    "0.7, 0.1, 1.5242",
    "0.7, 0.2, 1.1378"
  })
  void meetsThePublishedFiguresForAWalk(double loss, double rate, double error) {
    List<Integer> levels = IntStream.range(0, 25).boxed().toList();
    var ring =
        levels.stream()
            .map(
                from ->
                    levels.stream()
                        .map(
                            to ->
                                from.equals(to)
                                    ? 0.4
                                    : (from + 1) % 25 == to || (to + 1) % 25 == from ? 0.3 : 0)
                        .toList())
            .toList();
    Plan plan =
        Scenarios.plan(
            folder,
            "goe: {max_age: 600}, policy: {kind: push, minimize: error}, truth: {error:"
                + " 'min(abs(truth - held), 25 - abs(truth - held))'}",
            "source={readings: " + levels + ", transitions: " + ring + "}",
            "channel.loss=" + loss,
            "budget={query_cost: 1, per_slot: " + rate + "}");

    assertThat(plan.planned().get(Measure.ERROR)).isCloseTo(error, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "on-change | delta: 0.01, max_gap: 100000 | 0.016501",
        "on-change | delta: 0.01, max_gap: 100000, acknowledged: false | 0.075072",
        "binomial | rate: 0.7 | 0.094336"
      })
  void threeLevelsAreWrongAsOftenAsWorkedOut(String kind, String keys, double wrong) {
    MeanWithInterval measured =
        Scenarios.compare(
                folder,
                "slots: 40000, warm_up: 200, source: {transitions: [[0.8, 0.1, 0.1], [0.1, 0.8,"
                    + " 0.1], [0.1, 0.1, 0.8]]}, channel: {loss: 0.078}, budget: {query_cost: 1,"
                    + " per_slot: 1}, policy: {minimize: wrong, kind: "
                    + kind
                    + ", "
                    + keys
                    + "}",
                kind)
            .get(kind)
            .measured(Measure.WRONG);

    assertThat(measured.ci95()).isLessThan(0.02 * wrong);
    assertThat(measured.mean()).isCloseTo(wrong, within(2 * measured.ci95()));
  }

  /** For each slot, whether the first sensor sent. */
  private List<Integer> sendsOfTheFirst(String... settings) {
    SlotLoop roles = Scenarios.plan(folder, WALK, settings).trial(false).join(0, 1);
    return IntStream.range(0, 1000)
        .mapToObj(
            slot -> {
              roles.runSlots(1);
              return (int) roles.actuation().tally().queries[0];
            })
        .toList();
  }

  @Test
  void withoutAcksASensorKnowsNothingOfTheChannel() {
    String rule =
        "policy={kind: on-change, minimize: error, delta: 3, min_gap: 1, max_gap: 30, acknowledged:"
            + " false}";

    assertThat(sendsOfTheFirst(rule, "channel.loss={good_to_bad: 0.1, bad_to_good: 0.1}"))
        .isEqualTo(sendsOfTheFirst(rule, "channel.loss=0"))
        .contains(50);
  }

  @ParameterizedTest
  @ValueSource(strings = {"push", "on-change"})
  void aSensorKnowsNothingOfAnother(String kind) throws IOException {
    Files.writeString(folder.resolve("still.csv"), "1\n".repeat(2000));
    Function<String, List<Integer>> beside =
        log ->
            sendsOfTheFirst(
                "policy.kind=" + kind,
                "budget.per_slot=0.2",
                "sensors=[{name: a}, {name: b, source: {replay: " + log + "}}]");

    assertThat(beside.apply("still.csv")).isEqualTo(beside.apply("ramp.csv")).contains(50);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "channel.loss=0.2",
        "channel.delay_slots={min: 0, max: 3}",
        "channel.loss={good_to_bad: 0.02, bad_to_good: 0.1}",
        "sensors=[{name: a, count: 2}, {name: b, query_cost: 0.5}]",
        "source.replay=ramp.csv"
      })
  void keepsEveryWindow(String setting) {
    for (String kind : List.of("push", "on-change")) {
      Plan plan =
          Scenarios.plan(
              folder,
              WALK,
              "policy.kind=" + kind,
              "budget.window=200",
              "budget.per_slot=0.15",
              setting);
      SlotLoop roles = plan.trial(false).join(0, 1);
      double spent = 0;
      for (int window = 0; window < 10; window++) {
        roles.runSlots(200);
        double[] costs =
            plan.scenario().sensors().stream()
                .flatMapToDouble(
                    sensor -> DoubleStream.generate(sensor::queryCost).limit(sensor.count()))
                .toArray();
        double total =
            IntStream.range(0, costs.length)
                .mapToDouble(link -> costs[link] * roles.actuation().tally().queries[link])
                .sum();
        assertThat(total - spent).as(kind).isBetween(5.0, 30.0);
        spent = total;
      }
    }
  }

  @Test
  void refusesACap() {
    assertThatThrownBy(
            () ->
                Scenarios.plan(
                    folder,
                    WALK,
                    "policy.kind=on-change",
                    "budget.queries_per_slot=1",
                    "sensors=[{name: a, count: 3}]"))
        .hasMessageContainingAll("queries_per_slot", "use a policy that pulls");
  }

  @Test
  void aWindowIsSpentWhereManyStatesStartToSendAtOnePrice() {
    RunResult push =
        Scenarios.compare(
                folder,
                "slots: 3000, replications: 20, source: {levels: 2, transitions: {sticky: 0.7}},"
                    + " budget: {query_cost: 1, per_slot: 0.03, window: 300}, policy: {minimize:"
                    + " wrong}",
                "push")
            .get("push");
    assertThat(push.paid()).isBetween(1750L, 1800L);
    assertThat(push.measured(Measure.WRONG).mean()).isCloseTo(0.42, within(0.015));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{name: vital, weight: 100}",
        "{name: vital, weight: 100, link: M}, {name: beside, weight: 0.01, link: M}"
      })
  void onChangeSpendsByWeightWhereSensorsShareLinks(String vital) {
    Function<String, RunResult> withLink =
        link ->
            Scenarios.compare(
                    folder,
                    "slots: 2000, replications: 10, source: {levels: 6, transitions: {walk: 0.2}},"
                        + " budget: {query_cost: 1, per_slot: 0.2}, policy: {minimize: error},"
                        + " sensors: ["
                        + link
                        + "]",
                    "on-change")
                .get("on-change");
    RunResult apart =
        withLink.apply(
            "{name: vital, weight: 100}, {name: x, weight: 0.01}, {name: z, weight: 0.01}");
    RunResult shared =
        withLink.apply(
            vital
                + ", {name: x, weight: 0.01, link: L}, {name: y, weight: 0.01, link: L}, {name: z,"
                + " weight: 0.01}");
    assertThat(shared.sensors().get(0).measured(Measure.ERROR).mean())
        .isLessThan(1.25 * apart.sensors().get(0).measured(Measure.ERROR).mean());
  }
}
