package dev.pullwise.model.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.internal.variables.Spaces;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.WaitTable;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LongRunFiguresTest {
  private static final String BATTERY = "battery = 1; min(1, battery - pulled + chance(0.2))";

  private static Sensor losing(double loss, int maxAge, int delay) {
    Sensor plain = Spaces.sensor(StateSpace.NONE, Transitions.uniform(2), "1", maxAge);
    return new Sensor(
        "",
        1,
        1,
        1,
        plain.source(),
        plain.truth(),
        new Loss.Independent(loss),
        new Delay(delay, delay),
        plain.goe());
  }

  private static SensorModel model(NamedMeasure aim, Sensor sensor) {
    return SensorModel.aimingAt(aim, List.of(sensor)).get(0);
  }

  private static WaitTable best(SensorModel model, double perSlot) {
    return FleetSolver.solve(List.of(model), perSlot, SpendingRules.NO_CAP).tables().get(0);
  }

  /** A coin of 1/2 and a loss of 0.2 deliver in 0.4 of the slots, so the age is geometric. */
  @ParameterizedTest
  @CsvSource({
    "age, 1, 2.5",
    "age, 3, 2.5",
    "age > 5, 2, 0.07776",
    "pulled * age, 2, 0.75",
    "delivered, 1, 0.4",
    "1.5 ^ age, 4, 6",
    "abs(truth - held), 2, 0.3"
  })
  void withoutVariablesTheAgesPastMaxAgeCountExactly(String formula, int maxAge, double mean) {
    Sensor sensor = losing(0.2, maxAge, 0);
    FormulaMeasure own = Spaces.measure(formula, sensor);
    var figures = new LongRunFigures(model(Measure.GOE, sensor));
    var coin = new WaitTable(Table.of(1, 2, (age, level) -> 0.5), null);

    assertThat(figures.predict(coin, List.of(own)).get(own)).isCloseTo(mean, within(1e-9));
    assertThat(figures.maxAgeEffect(coin, Map.of(own, mean))).isEmpty();
  }

  @Test
  void aTimerHasAFigureForEachMeasureThatTheAgeTells() {
    Sensor sensor = losing(0, 10, 0);
    var figures = new LongRunFigures(model(Measure.GOE, sensor));
    Function<String, Double> timed =
        formula ->
            figures
                .predictBlind(
                    new PeriodicPolicy(0.25)::predict, List.of(Spaces.measure(formula, sensor)))
                .get(Spaces.measure(formula, sensor));

    assertThat(timed.apply("(age > 3) + level + delivered"))
        .isCloseTo(0.25 + 0.5 + 0.25, within(1e-9));
    assertThat(Stream.of("pulled", "2 ^ age").map(timed)).containsOnlyNulls();
  }

  @Test
  void aScoreWithNoFiniteMeanIsDoubted() {
    Sensor sensor = losing(0.6, 10, 0);
    FormulaMeasure own = Spaces.measure("2 ^ age", sensor);
    SensorModel model = model(own, sensor);
    WaitTable table = best(model, 1);
    Map<NamedMeasure, Double> predicted = new LongRunFigures(model).predict(table, List.of(own));

    assertThat(predicted.get(own))
        .isCloseTo(4 * (Math.pow(1.2, 9) - 1) + 2 * Math.pow(1.2, 9), within(1e-6));
    assertThat(new LongRunFigures(model).maxAgeEffect(table, predicted).orElseThrow().longer())
        .isInfinite();
  }

  @Test
  void behindADelayAMeasureIsPredictedUnlessItReadsDelivered() {
    Sensor sensor = losing(0, 20, 2);
    SensorModel model = model(Measure.AGE, sensor);
    WaitTable table = best(model, 0.2);
    Function<String, Double> predicted =
        formula ->
            new LongRunFigures(model)
                .predict(table, List.of(Spaces.measure(formula, sensor)))
                .get(Spaces.measure(formula, sensor));

    // Every fifth slot brings an update of age 3.
    assertThat(predicted.apply("age")).isCloseTo(5, within(1e-6));
    assertThat(predicted.apply("delivered")).isNull();
  }

  @Test
  void anAimThatDependsOnTheAgesPastMaxAgeIsDoubtedAndAutoFindsOneThatDoesNot() {
    Sensor sensor =
        Spaces.sensor(Spaces.of("battery", "0", "", BATTERY), Transitions.uniform(1), "1 / age", 8);
    SensorModel cut = model(Measure.AGE, sensor);
    Map<NamedMeasure, Double> predicted =
        new LongRunFigures(cut).predict(best(cut, 1), List.of(Measure.QUERY_RATE, Measure.AGE));
    LongRunFigures.MaxAgeEffect effect =
        new LongRunFigures(cut).maxAgeEffect(best(cut, 1), predicted).orElseThrow();
    SensorModel whole = cut.withMaxAge(cut.autoMaxAge(1, false).maxAge());
    Map<NamedMeasure, Double> exact =
        new LongRunFigures(whole).predict(best(whole, 1), List.of(Measure.AGE));

    assertThat(effect.atMaxAge()).isEqualTo(predicted.get(Measure.AGE)).isLessThan(4.2);
    assertThat(effect.longer()).isBetween(4.7, 4.9);
    assertThat(exact.get(Measure.AGE)).isCloseTo(4.7010582, within(1e-3));
    assertThat(new LongRunFigures(whole).maxAgeEffect(best(whole, 1), exact)).isEmpty();
  }

  @Test
  void anotherMeasureIsPredictedWithThoseAgesAndDoubtedOnlyIfTheyMatterMuch() {
    Function<Integer, SensorModel> at =
        maxAge ->
            model(
                Measure.GOE,
                Spaces.sensor(
                    Spaces.of("battery", "0", "", BATTERY),
                    Transitions.uniform(1),
                    "age == 1",
                    maxAge));
    var always = new WaitTable(Table.of(1, 2, (age, column) -> 1), null);
    List<NamedMeasure> measures = List.of(Measure.GOE, Measure.NGOE, Measure.AGE);
    Map<NamedMeasure, Double> predicted =
        new LongRunFigures(at.apply(20)).predict(always, measures);

    assertThat(predicted.get(Measure.AGE)).isCloseTo(5, within(1e-5));
    assertThat(predicted.get(Measure.NGOE)).isCloseTo(1, within(1e-6));
    assertThat(new LongRunFigures(at.apply(20)).maxAgeEffect(always, predicted)).isEmpty();
    assertThat(
            new LongRunFigures(at.apply(5)).maxAgeEffect(always, predicted).orElseThrow().measure())
        .isEqualTo(Measure.AGE);
  }

  @Test
  void aScoreThatIsHugeAtMaxAgeDoesNotDrownTheOthers() {
    Sensor sensor =
        Spaces.sensor(
            Spaces.of("", "0.25", "1 + 0 * tick", "tick = 0; 1 - tick"),
            Transitions.uniform(1),
            "1",
            80);
    FormulaMeasure own = Spaces.measure("2 ^ age", sensor);
    SensorModel model = model(own, sensor);

    assertThat(new LongRunFigures(model).predict(best(model, 1), List.of(own)).get(own))
        .isCloseTo(3, within(1e-6));
  }

  @Test
  void aBatteryThatIsNeverChargedStopsForGoodAndNeedsNoLongMaxAge() {
    SensorModel spent =
        model(
            Measure.AGE,
            Spaces.sensor(
                Spaces.of("left", "0", "", "left = 3; left - pulled"),
                Transitions.uniform(1),
                "1",
                1));
    SensorModel charged =
        model(
            Measure.AGE,
            Spaces.sensor(Spaces.of("battery", "0", "", BATTERY), Transitions.uniform(1), "1", 1));

    assertThat(
            Stream.of(spent, charged)
                .map(model -> new LongRunFigures(model).stopsForGood(best(model, 1).first())))
        .containsExactly(true, false);
    assertThat(spent.autoMaxAge(1, false).maxAge()).isEqualTo(8);
  }

  @Test
  void refusesWhatCannotBeSolved() {
    Sensor sensor =
        Spaces.sensor(
            Spaces.of("", "0", "1 + tick", "tick = 0; 1 - tick"),
            Transitions.uniform(10),
            "300 * tick",
            10);

    assertThatThrownBy(() -> best(model(Measure.GOE, sensor), 0.09))
        .hasMessageContaining("Raise budget.per_slot to at least 0.1");
    assertThatThrownBy(() -> best(model(Measure.NGOE, sensor), 1))
        .hasMessageContaining("exceeds 200");
    assertThatThrownBy(() -> model(Measure.GOE, sensor.withMaxAge(50_001)).goeScores())
        .hasMessageContaining("write 50000 or less");
    assertThat(
            new LongRunFigures(model(Measure.GOE, sensor))
                .cost(new WaitTable(Table.of(1, 20, (age, column) -> 0.5), null), 0.5))
        .isCloseTo(0.75, within(1e-6));
  }
}
