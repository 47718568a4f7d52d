package dev.pullwise.model.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.model.Formula;
import dev.pullwise.model.Goe;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.estimator.Estimates;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.internal.variables.Spaces;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.Ladder;
import dev.pullwise.model.plan.LongRunFigures;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.WaitTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs with variables, worked out on paper or held against their predictions. */
class VariableRunTest {
  private static final Schedule ALWAYS = new PolicySchedule(new PeriodicPolicy(1));

  private static SlotLoop loop(
      Schedule schedule,
      double perSlot,
      int window,
      int replications,
      List<NamedMeasure> measures,
      Sensor... given) {
    List<Sensor> sensors = List.of(given);
    var links = new FleetLinks(7, 0, replications, Sensor.rosterOf(sensors));
    boolean truth = measures.stream().anyMatch(NamedMeasure::needsTruth);
    Map<Integer, Transitions> chains = Map.of(0, given[0].source().transitions());
    Referee referee =
        measures.isEmpty()
            ? null
            : new Referee(
                sensors.stream().map(Sensor::truth).toList(),
                links,
                0,
                truth ? new Estimates.Setting(null, new byte[0], chains) : null,
                measures);
    return new SlotLoop(
        new SensingStep(
            SensingRole.of(
                sensors.stream()
                    .map(sensor -> new SensingRole.Emulated(sensor.source().transitions(), null))
                    .toList(),
                links),
            null,
            truth,
            links),
        new ChannelStep(
            new ChannelStep.Orders(
                sensors.stream().map(Sensor::impairment).toList(), referee, false),
            links,
            slot -> {}),
        new ActuationRole(
            new ActuationRole.Orders(
                schedule,
                SensorModel.of(sensors, Measure.GOE).stream().map(SensorModel::goeScores).toList(),
                new SpendingRules(
                    sensors.stream().map(Sensor::queryCost).toList(),
                    perSlot,
                    window,
                    SpendingRules.NO_CAP),
                100_000,
                0,
                null,
                sensors.stream().map(Sensor::states).toList()),
            links));
  }

  private static Sensor plain(StateSpace space, String goe) {
    return Spaces.sensor(space, Transitions.uniform(1), goe, 10);
  }

  /**
   * One of the receiver's cells for a link, slot by slot: 0 is its pull, 2 its age and 4 its state.
   */
  private static String cells(SlotLoop loop, int slots, int link, int cell) {
    var text = new StringBuilder();
    for (int slot = 0; slot < slots; slot++) {
      List<Integer> cells = new ArrayList<>();
      loop.runSlots(1);
      loop.actuation().trace(link, cells::add);
      text.append(cells.get(cell));
    }
    return text.toString();
  }

  @Test
  void aSlotIsJudgedChargedAndScoredByItsVariablesAtItsStart() {
    Sensor sensor =
        plain(
            Spaces.of(
                "phase != 2",
                "phase == 1",
                "0.1 * (phase + 1)",
                "phase = 0; (phase + 1) % 4",
                "got = 0; delivered"),
            "(phase + 10 * got) / age");
    SlotLoop loop =
        loop(
            ALWAYS,
            1,
            0,
            1,
            List.of(Spaces.measure("100 * pulled * (1 - delivered) + phase * age", sensor)),
            sensor);

    // Delivered, lost, not allowed, delivered, and again.
    assertThat(cells(loop, 8, 0, 2)).isEqualTo("12311231");
    Tally tally = loop.actuation().tally();
    assertThat(
            Tally.join(List.of(tally, tally))
                .costOf(SpendingRules.ofQueries(1, 1), Roster.ONE, 1, 2))
        .isEqualByComparingTo("1.4");
    assertThat(tally.goeSum[0]).isCloseTo(2 * (11 / 2.0 + 2 / 3.0 + 3) + 10, within(1e-12));
    assertThat(tally.ngoeSum[0])
        .isCloseTo(
            Math.exp(-0.1)
                + Math.exp(9.9)
                + 2 * (Math.exp(5.3) + Math.exp(2 / 3.0) + Math.exp(2.6)),
            within(1e-9));
    assertThat(loop.channel().refereed().get("own")).containsExactly(2 * (102 + 6 + 3));
  }

  @Test
  void aHardBudgetAndAnEvenPaceChargeWhatEachQueryCosts() {
    Sensor sensor =
        plain(Spaces.of("", "", "if(phase == 0, 3, 1)", "phase = 0; (phase + 1) % 3"), "1");
    var inTurn =
        new RivalSchedule(
            RivalSchedule.Rule.IN_TURN, "", 1, List.of(new RivalSchedule.Traits(1, 0, List.of())));

    assertThat(cells(loop(ALWAYS, 1, 6, 1, List.of(), sensor), 12, 0, 0)).isEqualTo("111010111010");
    assertThat(cells(loop(inTurn, 1, 0, 1, List.of(), sensor), 6, 0, 0)).isEqualTo("011011");
  }

  @Test
  void aRuleReadsEachSensorsOwnVariablesAndLoss() {
    Sensor first = plain(Spaces.of("", "0", "", "on = 0; 1 - on"), "1");
    Sensor second = plain(Spaces.of("", "x / 2", "", "x = 1; 1", "on = 0; 0"), "1");
    var traits = new RivalSchedule.Traits(1, 0, List.of(1.0));
    var index =
        new RivalSchedule(RivalSchedule.Rule.FORMULA, "on + loss", 1, List.of(traits, traits));

    assertThat(cells(loop(index, 1, 0, 2, List.of(), first, second), 6, 2, 0)).isEqualTo("010101");
    assertThatThrownBy(
            () ->
                new RivalSchedule(RivalSchedule.Rule.FORMULA, "sqrt(0 - on)", 1, List.of(traits))
                    .checkFormula(traits, first.states()))
        .hasMessageContaining("where on = 1");
  }

  @Test
  void theLuckIsTheSameUnderEveryPolicyAndBesideAnyOtherVariable() {
    // The first chance is needed only after a pull, and must draw all the same.
    String coin = "coin = 0; 0 * if(pulled, chance(0.5), 0) + chance(0.5)";
    Sensor alone = plain(Spaces.of("", "", "", coin), "1");
    Sensor beside = plain(Spaces.of("", "", "", "other = 0; 0 * chance(0.5)", coin), "1");
    Sensor renamed = plain(Spaces.of("", "", "", coin.replace("coin", "die")), "1");
    String states = cells(loop(ALWAYS, 1, 0, 1, List.of(), alone), 60, 0, 4);

    assertThat(
            cells(
                loop(new PolicySchedule(new PeriodicPolicy(0.3)), 1, 0, 1, List.of(), beside),
                60,
                0,
                4))
        .isEqualTo(states)
        .contains("01", "10", "11");
    assertThat(cells(loop(ALWAYS, 1, 0, 1, List.of(), renamed), 60, 0, 4)).isNotEqualTo(states);
  }

  @Test
  void aLossThatIsAFormulaUsesTheDrawOfAConstantOne() {
    Sensor formula = plain(Spaces.of("", "0.4 + 0 * a", "", "a = 0; 1 - a"), "1");
    var constant =
        new Sensor(
            "",
            1,
            1,
            1,
            formula.source(),
            formula.truth(),
            new Loss.Independent(0.4),
            formula.delay(),
            new Goe(Formula.parse("1"), 10, Scored.EVERY_SLOT));

    assertThat(cells(loop(ALWAYS, 1, 0, 1, List.of(), formula), 60, 0, 2))
        .isEqualTo(cells(loop(ALWAYS, 1, 0, 1, List.of(), constant), 60, 0, 2))
        .contains("123");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRunMeetsEveryPrediction(boolean withVariables) {
    StateSpace space =
        withVariables
            ? Spaces.of(
                "battery",
                "0.1 + busy / 3",
                "1 + busy",
                "battery = 2; min(2, battery - pulled + chance(0.3))",
                "busy = 0; chance(if(busy, 0.7, 0.2))")
            : StateSpace.NONE;
    Sensor sensor =
        Spaces.sensor(
            space,
            Transitions.of(new double[][] {{0.3, 0.7, 0}, {0, 0.3, 0.7}, {0.6, 0, 0.4}}),
            "value / age",
            40);
    FormulaMeasure own =
        Spaces.measure(
            (withVariables ? "(1 + busy) * " : "")
                + "abs(truth - held) + level + value * delivered + pulled + age / 10",
            sensor);
    List<NamedMeasure> measures =
        List.of(Measure.ERROR, Measure.AOII, Measures.ESTIMATE_ERROR, own);
    SensorModel model = SensorModel.aimingAt(own, List.of(sensor)).get(0);
    WaitTable table = FleetSolver.solve(List.of(model), 0.2, SpendingRules.NO_CAP).tables().get(0);
    Map<NamedMeasure, Double> predicted = new LongRunFigures(model).predict(table, measures);
    SlotLoop loop = loop(new TableSchedule(List.of(table)), 0.2, 0, 50, measures, sensor);

    loop.runSlots(4000);

    for (NamedMeasure measure : measures) {
      assertThat(Arrays.stream(loop.channel().refereed().get(measure.key())).sum() / 200_000)
          .as(measure.key())
          .isCloseTo(predicted.get(measure), withinPercentage(2));
    }
    assertThat(predicted.get(Measures.ESTIMATE_ERROR))
        .isLessThan(0.9 * predicted.get(Measure.ERROR));
  }

  @Test
  void underAHardBudgetAnIndexSpendsItAndComesNearTheOptimum() {
    Sensor sensor =
        plain(Spaces.of("", "0.2", "1 + 3 * dear", "dear = 0; chance(0.5)"), "1 / age")
            .withMaxAge(40);
    List<SensorModel> models = SensorModel.of(List.of(sensor), Measure.GOE);
    SlotLoop loop = loop(Ladder.schedule(models), 0.3, 1000, 20, List.of(), sensor);

    loop.runSlots(3000);

    WaitTable best = FleetSolver.solve(models, 0.3, SpendingRules.NO_CAP).tables().get(0);
    assertThat(Arrays.stream(loop.actuation().tally().billionths).sum() / 1e9 / 60_000)
        .isBetween(0.29, 0.3);
    assertThat(loop.actuation().tally().goeTotal() / 60_000)
        .isCloseTo(
            new LongRunFigures(models.get(0)).predict(best, List.of(Measure.GOE)).get(Measure.GOE),
            withinPercentage(2));
  }
}
