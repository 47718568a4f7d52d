package dev.pullwise.model.plan;

import static dev.pullwise.model.plan.Sensors.FLAT;
import static dev.pullwise.model.plan.Sensors.RARE;
import static dev.pullwise.model.plan.Sensors.STICKY;
import static dev.pullwise.model.plan.Sensors.WALK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.IndexTable;
import dev.pullwise.model.wait.WaitTable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The expected optima are from linear programs and value iteration, apart from this solver. */
class OptimaTest {
  private static final List<Measure> ALL = List.of(Measure.values());

  /** Solves under a mean budget, holds a run to every prediction, and returns the predictions. */
  private static Map<Measure, Double> solved(List<Sensor> sensors, Measure aim, double perSlot) {
    List<SensorModel> models = SensorModel.of(sensors, aim);
    List<WaitTable> tables = FleetSolver.solve(models, perSlot, SpendingRules.NO_CAP).tables();
    List<Measure> measures =
        sensors.get(0).truth().alarm() == null ? Measure.given(Measure.Needs.TRUTH) : ALL;
    Map<Measure, Double> predicted =
        SensorModel.ofFleet(
            models,
            IntStream.range(0, models.size())
                .mapToObj(group -> models.get(group).predict(tables.get(group), measures))
                .toList());
    Sensors.Run run =
        Sensors.run(
            sensors,
            new TableSchedule(tables),
            Sensors.rules(sensors, perSlot, 0, SpendingRules.NO_CAP),
            20_000,
            500,
            30);
    predicted.forEach(
        (measure, figure) ->
            assertThat(run.mean(measure))
                .as(measure.key())
                .isCloseTo(figure, within(4.5 * run.standardError(measure) + 2e-4)));
    return predicted;
  }

  @ParameterizedTest
  @CsvSource({
    "0.068, 0.236, 0, 0.201",
    "0.0125, 0.05, 0, 0.21167",
    "0.05, 0.05, 0, 0.1562",
    "0.2, 0.8, 0, 0.20938",
    "0.2, 0.8, 1, 0.13179",
    "0.2, 0.8, 2, 0.09931"
  })
  void plansForBurstsAndDelay(double goodToBad, double badToGood, int delay, double goe) {
    Map<Measure, Double> predicted =
        solved(
            List.of(
                Sensors.of(
                    STICKY,
                    new Loss.GilbertElliott(goodToBad, badToGood, 0, 1),
                    new Delay(delay, delay))),
            Measure.GOE,
            0.2);
    assertThat(predicted.get(Measure.GOE)).isCloseTo(goe, withinPercentage(0.5));
    assertThat(predicted.get(Measure.QUERY_RATE)).isCloseTo(0.2, within(1e-8));
  }

  @ParameterizedTest
  @EnumSource(names = {"GOE", "NGOE", "ERROR", "WRONG", "AOII", "ALARM"})
  void predictsEveryAimBehindBurstsAndDelayTogether(Measure aim) {
    Sensor sensor =
        Sensors.withTruth(
            Sensors.of(
                "",
                1,
                0.5,
                WALK,
                new Loss.GilbertElliott(0.02, 0.04, 0, 1),
                new Delay(3, 3),
                "value / age",
                20),
            new Truth(WALK.values(), null, new Truth.Alarm(true, 0.8, 10)));
    assertThat(solved(List.of(sensor), aim, 0.06).get(Measure.QUERY_RATE))
        .isLessThanOrEqualTo(0.12 + 1e-8);
  }

  @ParameterizedTest
  @CsvSource({
    "ERROR, 1.19142885, 1.17358152",
    "WRONG, 0.46381239, 0.10483118",
    "AOII, 1.10742511, 0.32445567",
    "ALARM, 0.09904602, 0.39414121"
  })
  void findsTheLeastOfEachAim(Measure aim, double ofWalk, double ofRare) {
    Sensor walk =
        Sensors.withTruth(
            Sensors.of(WALK, new Loss.Independent(0.2), Delay.NONE),
            new Truth(
                IntStream.range(0, 10).mapToObj(level -> 2.0 * level).toList(),
                null,
                new Truth.Alarm(true, 15, 10)));
    Sensor rare =
        Sensors.withTruth(
            Sensors.of(RARE, new Loss.Independent(0.5), Delay.NONE).withMaxAge(15),
            new Truth(List.of(-20.0, -14.0, -3.0), null, new Truth.Alarm(true, -8, 10)));
    assertThat(solved(List.of(walk), aim, 0.2).get(aim)).isCloseTo(ofWalk, within(1e-6));
    assertThat(solved(List.of(rare), aim, 0.2).get(aim)).isCloseTo(ofRare, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"GOE, 0.1, 0.14226954", "GOE, 0.4, 0.35642677", "ERROR, 0.3, 0.14540745"})
  void splitsABudgetOverUnlikeSensors(Measure aim, double perSlot, double optimum) {
    List<Sensor> sensors =
        List.of(
            Sensors.of(
                "sticky", 1, 0.5, STICKY, new Loss.Independent(0.2), Delay.NONE, "value / age", 60),
            Sensors.of("walk", 2, 1, WALK, new Loss.Independent(0), Delay.NONE, "value / age", 60),
            Sensors.of(
                "alarm", 4, 0.25, RARE, new Loss.Independent(0.5), Delay.NONE, "value / age", 40));
    assertThat(solved(sensors, aim, perSlot).get(aim)).isCloseTo(optimum, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "-13 * age, 0, -age^2, 0, -11",
    "-13 * age, 0.1, -age^2, 0.5, -18.1253",
    "-age^3 / 2, 0.45, -10 * log(age), 0.25, -10.8022"
  })
  void theIndexComesNearTheOptimumOfTwoSensorsUnderACap(
      String one, double lossOfOne, String other, double lossOfOther, double optimum) {
    List<Sensor> sensors =
        List.of(
            Sensors.of("a", 1, 1, FLAT, new Loss.Independent(lossOfOne), Delay.NONE, one, 40),
            Sensors.of("b", 1, 1, FLAT, new Loss.Independent(lossOfOther), Delay.NONE, other, 40));
    assertThat(
            Sensors.run(
                    sensors,
                    Ladder.schedule(SensorModel.of(sensors, Measure.GOE)),
                    Sensors.rules(sensors, 1, 20_000, 1),
                    20_000,
                    0,
                    40)
                .mean(Measure.GOE))
        .isCloseTo(optimum, withinPercentage(1.5));
  }

  @Test
  void theIndexOfAgeAloneIsWhittles() {
    IndexTable index =
        Ladder.schedule(
                SensorModel.of(
                    List.of(
                        Sensors.of(
                            "", 1, 1, FLAT, new Loss.Independent(0.2), Delay.NONE, "-age", 200)),
                    Measure.GOE))
            .indices()
            .get(0);
    for (int age = 1; age <= 10; age++) {
      double whittle = 0.8 * age * (age + 1.2 / 0.8) / 2;
      assertThat(index.at(age, 0, 0)).isCloseTo(whittle, withinPercentage(1e-4));
    }
  }

  @Test
  void predictsATimersErrorAndAge() {
    Sensor sensor = Sensors.of(WALK, new Loss.Independent(0.3), Delay.NONE).withMaxAge(5);
    var timer = new PeriodicPolicy(0.07);
    Sensors.Run run =
        Sensors.run(
            List.of(sensor),
            new PolicySchedule(timer),
            SpendingRules.ofQueries(1, 1),
            20_000,
            500,
            30);
    assertThat(
            SensorModel.of(List.of(sensor), Measure.GOE)
                .get(0)
                .predictBlind(timer, Measure.given(Measure.Needs.TRUTH)))
        .hasSize(7)
        .allSatisfy(
            (measure, figure) ->
                assertThat(run.mean(measure))
                    .isCloseTo(figure, within(4.5 * run.standardError(measure) + 2e-4)));
  }
}
