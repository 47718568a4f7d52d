package dev.pullwise.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Spending;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.report.Report;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a comparison says is what it measured. */
class SentencesTest {
  private static final String BURSTY =
      "source: {transitions: {sticky: 0.9}}, channel: {loss: {good_to_bad: 0.0125, bad_to_good:"
          + " 0.05}}, goe: {max_age: 60}, budget: {query_cost: 1, per_slot: 0.1}";
  private static final String ALWAYS =
      "slots: 400, replications: 2, source: {levels: 2}, budget: {query_cost: 1, per_slot: 1},"
          + " policy: {kind: table, pull_from_age: [1, 1]";

  @TempDir Path folder;

  private String compare(String yaml, String policies) throws IOException {
    return Findings.text(summary(Experiment.Kind.COMPARE, yaml, policies));
  }

  private String solve(String yaml) throws IOException {
    Scenario scenario =
        ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), "{" + yaml + "}"))
            .read(List.of());
    return new SolveFindings(
            new Export(new Planner(scenario).plan(scenario.policy().kind()), Map.of(), 0))
        .text();
  }

  private Summary summary(Experiment.Kind kind, String yaml, String policies) throws IOException {
    var point =
        new GridPoint(
            ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), "{" + yaml + "}")),
            List.of(),
            kind == Experiment.Kind.SWEEP ? List.of(Assignment.parse("seed=1")) : List.of(),
            Stream.of(policies.split(",", -1)).map(PolicyKind::parse).toList());
    return Runner.inProcess(
            new Experiment(kind, List.of(point)), folder.resolve("run"), (live, work) -> work.run())
        .merge(List.of());
  }

  @Test
  void namesTheBestPolicyWhicheverItIs() throws IOException {
    assertThat(
            compare(
                "slots: 2000, replications: 10, budget: {query_cost: 1, per_slot: 1}, goe:"
                    + " {max_age: 10}, policy: {minimize: error}, sensors: [{name: key, weight: 10,"
                    + " source: {transitions: {walk: 0.3}}}, {name: calm, count: 7, source:"
                    + " {transitions: {walk: 0.005}}}]",
                "effect-aware,periodic,oldest-first,max-weight"))
        .contains("The best policy here is max-weight");
  }

  @Test
  void speaksOfCostWhereCostsDiffer() throws IOException {
    assertThat(
            compare(
                "replications: 6, goe: {max_age: 100}, budget: {per_slot: 0.6}, sensors: [{name:"
                    + " cheap, query_cost: 0.25}, {name: dear, query_cost: 2}]",
                "effect-aware,periodic"))
        .contains("at a cost of", "needs to spend")
        .doesNotContain("queries against");
  }

  @Test
  void givesNoCauseThatItHasNotChecked() throws IOException {
    assertThat(
            compare(
                "slots: 5000, replications: 10, source: {transitions: {sticky: 0.98}}, channel:"
                    + " {loss: 0}, goe: {max_age: auto}, budget: {query_cost: 1, per_slot: 0.5},"
                    + " policy: {minimize: wrong}",
                "effect-aware,periodic"))
        .contains("within chance")
        .doesNotContain("likely", "auto", "More replications", "needs");
  }

  @Test
  void aTimerIsNotSetAgainstItself() throws IOException {
    assertThat(
            compare(
                "replications: 4, channel: {loss: 0, delay_slots: 5}, goe: {max_age: 50}, budget:"
                    + " {query_cost: 1, per_slot: 0.6}",
                "effect-aware,periodic"))
        .contains("It ran the timer itself")
        .doesNotContain("a periodic poll needs");
  }

  @Test
  void solveDrawsNoTableWhereATimerRuns() throws IOException {
    Scenario scenario =
        ScenarioFile.open(
                Files.writeString(
                    folder.resolve("s.yaml"),
                    "{channel: {loss: 0, delay_slots: 5}, goe: {max_age: 50}, budget: {per_slot:"
                        + " 0.3}}"))
            .read(List.of());

    assertThat(
            new SolveFindings(
                    new Export(new Planner(scenario).plan(PolicyKind.EFFECT_AWARE), Map.of(), 0))
                .text())
        .contains("runs a timer, which asks the sensor every 1.667 slots", "no exact prediction")
        .doesNotContain("silent", "GoE");
  }

  @Test
  void saysWhatAWinOnTheAimCostsElsewhere() throws IOException {
    assertThat(
            compare(
                "source: {transitions: {sticky: 0.9}}, goe: {max_age: 60}, budget: {per_slot: 0.1},"
                    + " truth: {}",
                "effect-aware,periodic"))
        .contains("wins on GoE, but loses to periodic elsewhere", "its error is");
  }

  /** No machine runs a slot of 2,000 links in a microsecond. */
  @ParameterizedTest
  @EnumSource(Experiment.Kind.class)
  void overrunsAreSaidAndNothingIsConcluded(Experiment.Kind kind) throws IOException {
    Summary summary =
        summary(kind, "slots: 20, replications: 2000, slot_duration: 1us", "effect-aware,periodic");
    RunFolder run = RunFolder.open(folder.resolve("run"));

    for (String said :
        List.of(
            Report.write(run, summary), Files.readString(run.path().resolve(RunFolder.REPORT)))) {
      assertThat(said)
          .contains(
              "No conclusion can be drawn, since 2 of 2 runs did not keep time",
              "Raise slot_duration")
          .doesNotContain(
              " gains ", "Gain of", " wins", "ranges from", "periodic poll needs", "overspent");
    }
    assertThat(summary.results())
        .allSatisfy(
            result -> {
              assertThat(result.comparison())
                  .isEqualTo(new RunResult.Comparison(null, null, null, null));
              assertThat(result.warnings())
                  .anyMatch(warning -> warning.contains("overruns in 20 slots"));
            });
  }

  @Test
  void anExcessWithOverrunsIsNotLaidToThePolicy() throws IOException {
    assertThat(
            compare(
                "slots: 20, replications: 2000, slot_duration: 1us, budget: {per_slot: 0.2},"
                    + " policy: {rate: 1}",
                "periodic,binomial"))
        .contains("over, with overruns", "Overruns")
        .doesNotContain("overspent");
  }

  @Test
  void pushAndPullAreComparedOnPairedDifferences() throws IOException {
    // The two differ by 5.3% ± 1.0, though their own intervals of about 5% overlap.
    assertThat(
            compare(
                "slots: 1000, replications: 20, seed: 13, source: {levels: 10, transitions:"
                    + " {sticky: 0.9}}, channel: {loss: {good_to_bad: 0.02, bad_to_good: 0.05},"
                    + " delay_slots: 3}, budget: {per_slot: 0.4, enforce: hard}, policy: {kind:"
                    + " on-change}",
                "on-change,periodic"))
        .contains("The timer wins", "Sensors that push do worse")
        .doesNotContain("within chance");
  }

  @Test
  void thePolicyPushIsToldFromSensorsThatPush() throws IOException {
    assertThat(
            compare(
                "replications: 10, source: {levels: 6, transitions: {walk: 0.1}}, budget:"
                    + " {query_cost: 1, per_slot: 0.1}, policy: {kind: push, minimize: error}",
                "push,periodic"))
        .startsWith("The policy push's error is")
        .contains("Sensors that push do better", "where they push, under the policy push,");
  }

  @Test
  void aWeightedFleetsFigureIsCalledAWeightedSum() throws IOException {
    String fleet =
        "replications: 4, policy: {minimize: wrong}, sensors: [{name: a, weight: 20}, {name: b}]";

    assertThat(compare(fleet, "effect-aware,periodic"))
        .contains("weighted wrong level", "is a weighted sum", "divided by 2 sensors");
    assertThat(solve(fleet)).contains("is a weighted sum");
    assertThat(solve(fleet.replace("weight: 20", "weight: 1"))).doesNotContain("weighted");
  }

  @Test
  void solveCountsASharedLinkOnceInWhatIsAllowed() throws IOException {
    assertThat(
            solve(
                "budget: {query_cost: 1, per_slot: 0.3}, goe: {max_age: 30}, sensors: [{name: a},"
                    + " {name: x, link: L}, {name: y, link: L}, {name: z}]"))
        .contains("of 0.3000 allowed");
  }

  @Test
  void aSentenceIsJudgedByTheIntervalThatItPrints() throws IOException {
    Summary summary =
        summary(
            Experiment.Kind.COMPARE,
            BURSTY + ", slots: 2000, replications: 10",
            "effect-aware,periodic");

    assertThat(summary.results().get(1).gain().in(Measure.GOE).isClearlyPositive()).isFalse();
    assertThat(Findings.text(summary))
        .startsWith("effect-aware gains +7.2% ± 6.8")
        .contains("a periodic poll needs")
        .doesNotContain("within chance:", "too wide");
  }

  /** The table asks in every slot, and the timer in one of four. */
  @ParameterizedTest
  @CsvSource({"COMPARE, ''", "SWEEP, ' at seed=1'"})
  void aBaselineThatSentMuchLessIsRemarkedOn(Experiment.Kind kind, String where)
      throws IOException {
    assertThat(Findings.text(summary(kind, ALWAYS + ", rate: 0.25}", "table,periodic")))
        .contains(
            "periodic sent only 25.0% as many messages as table"
                + where
                + ", so the gain over it is not at equal cost.");
  }

  @Test
  void aBaselineThatSentNearlyAsMuchIsNot() throws IOException {
    assertThat(compare(ALWAYS + ", rate: 0.92}", "table,periodic")).doesNotContain("equal cost");
  }

  /** All 100 queries are lost. */
  @ParameterizedTest
  @CsvSource({
    "RUN, '100 sent, 100.00% of the budget; 100 dropped'",
    "COMPARE, Queries dropped",
    "SWEEP, Queries dropped"
  })
  void lostQueriesShowInTheTextAndTheReport(Experiment.Kind kind, String words) throws IOException {
    Summary summary =
        summary(kind, "slots: 125, replications: 1, channel: {query_loss: 1}", "periodic");
    RunFolder run = RunFolder.open(folder.resolve("run"));

    assertThat(Report.write(run, summary)).contains(words);
    assertThat(Files.readString(run.path().resolve(RunFolder.REPORT))).contains(words);
  }

  @ParameterizedTest
  @CsvSource({"RUN, 'Acks +(\\d+) sent, \\1 dropped'", "COMPARE, Acks dropped"})
  void lostAcksShow(Experiment.Kind kind, String pattern) throws IOException {
    String yaml = "slots: 500, replications: 1, channel: {query_loss: 1}, policy: {delta: 1}";

    assertThat(Findings.text(summary(kind, yaml, "on-change")))
        .containsPattern(pattern)
        .doesNotContain("Queries dropped");
  }

  /** The budget buys 0.2 queries a slot. */
  @ParameterizedTest
  @CsvSource({"3, 0.6", "5, 1", "333, 66.6", "5003, '1,000'"})
  void anAllowanceKeepsItsFractionWhileThatMatters(int slots, String allowed) throws IOException {
    assertThat(
            Headline.lead(
                summary(
                    Experiment.Kind.RUN,
                    "budget: {per_slot: 0.1}, replications: 1, slots: " + slots,
                    "periodic")))
        .contains(" of " + allowed + " allowed");
  }

  @Test
  void aStoppedRunThatIsAheadOfAHardBudgetSaysWhyItIsWithin() throws IOException {
    // It asks in each of its first 3 slots, whose share of 20 queries in 100 slots is 0.6.
    String yaml = "{replications: 1, policy: {rate: 1}, budget: {per_slot: 0.1, enforce: hard}}";
    Plan plan =
        new Planner(
                ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), yaml))
                    .read(List.of(Assignment.parse("slots=100"))))
            .plan(PolicyKind.PERIODIC);
    Plan three =
        new Planner(
                ScenarioFile.open(folder.resolve("s.yaml"))
                    .read(
                        List.of(
                            Assignment.parse("slots=3"),
                            Assignment.parse("budget.enforce=average"))))
            .plan(PolicyKind.PERIODIC);
    try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), () -> false)) {
      var run = new MeasuredRun(plan, engine.run(three.trial(false), Engine.Observer.NONE), true);
      RunResult result =
          run.result(
              Map.of(),
              new RunResult.Comparison(null, null, null, null),
              Map.of(),
              Spending.of(run));

      assertThat(
              Headline.lead(
                  new Summary(
                      1, "", Experiment.Kind.RUN, true, List.of(), List.of(), List.of(result))))
          .contains(
              "3 queries of 0.6 allowed: within budget, since a hard budget may be spent early");
    }
  }

  private List<String> warnings(Experiment.Kind kind, String yaml, String policies)
      throws IOException {
    return Headline.reference(summary(kind, yaml, policies).results()).warnings();
  }

  @Test
  void aRunOfPushBehindBurstsNamesWhatDoesBetterInATrial() throws IOException {
    assertThat(
            warnings(
                Experiment.Kind.RUN,
                "slots: 4000, replications: 40, source: {levels: 6, transitions: {walk: 0.2}},"
                    + " channel: {loss: {good_to_bad: 0.01, bad_to_good: 0.02}}, goe: {max_age:"
                    + " 100}, budget: {query_cost: 1, per_slot: 0.1}, policy: {kind: push,"
                    + " minimize: error}",
                "push"))
        .anyMatch(
            warning ->
                warning.matches(
                    "push is not solved for the bursty loss. Here on-change does better than push:"
                        + " .* in a trial. So does periodic, .*"));
  }

  @Test
  void aTableThatBeatsTheTimersBehindBurstsDrawsNoWarning() throws IOException {
    assertThat(
            warnings(
                Experiment.Kind.COMPARE,
                BURSTY + ", slots: 2000, replications: 10",
                "effect-aware,periodic"))
        .isEmpty();
  }

  @Test
  void aTableThatLosesOnAReplayIsWarnedOf() throws IOException {
    // The model takes level 0 to be all but final, and the log leaves it after 50 slots.
    Files.writeString(folder.resolve("log.csv"), ("0\n".repeat(50) + "1\n".repeat(50)).repeat(14));
    assertThat(
            warnings(
                Experiment.Kind.RUN,
                "slots: 1400, replications: 10, source: {transitions: [[0.999, 0.001], [0.2, 0.8]],"
                    + " replay: log.csv}, goe: {max_age: 100}, budget: {query_cost: 1, per_slot:"
                    + " 0.1, enforce: hard}, policy: {minimize: wrong}",
                "effect-aware"))
        .anyMatch(
            warning ->
                warning.matches(
                    "effect-aware is not solved for the replayed source. Here .*periodic.*"));
  }
}
