package dev.pullwise.model.internal.variables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateSpaceTest {
  private static List<String> states(StateSpace space) {
    return IntStream.range(0, space.size()).mapToObj(space::describe).toList();
  }

  private static Map<Integer, Double> ways(StateSpace space, int state, int outcome) {
    Map<Integer, Double> ways = new TreeMap<>();
    space.moves.forEachWay(
        space.firstNodes[state * Outcome.COUNT + outcome],
        1,
        (next, chance) -> ways.merge(next, chance, Double::sum));
    return ways;
  }

  @Test
  void listsTheStatesThatCanBeReachedInTheOrderOfTheirValues() {
    StateSpace space =
        Spaces.of("a > 0", "a / 4", "a / 3 + b", "a = 2; a - pulled", "b = 0; a == 1");

    assertThat(states(space))
        .containsExactly(
            "a = 0, b = 0", "a = 0, b = 1", "a = 1, b = 0", "a = 1, b = 1", "a = 2, b = 0");
    assertThat(space.start()).isEqualTo(4);
    assertThat(IntStream.range(0, 5).filter(space::mayPull)).containsExactly(2, 3, 4);
    assertThat(List.of(space.loss(4, 9), space.cost(2, 9), space.meanLoss(), space.maxCost()))
        .containsExactly(0.5, 0.333333333, 1.0 / 3, 1.333333333);
    assertThat(space.named(1)).containsExactly(Map.entry("a", 0), Map.entry("b", 1));
    assertThat(List.of(space.valuesOf("a"), space.valuesOf("c")))
        .containsExactly(new int[] {0, 0, 1, 1, 2}, new int[5]);
    assertThat(
            List.of(space.costsVary(), Spaces.of("", "", "2 + 0 * a", "a = 0; 1 - a").costsVary()))
        .containsExactly(true, false);
    assertThat(List.of(StateSpace.NONE.loss(0, 9), StateSpace.NONE.cost(0, 8)))
        .containsExactly(9.0, 8.0);
  }

  @Test
  void eachChanceDrawsByItselfAndMayDependOnAnother() {
    StateSpace sum =
        Spaces.of("", "", "", "a = 0; chance(0.5) + chance(0.25) + chance(1) + chance(0) - 1");
    StateSpace nested =
        Spaces.of("", "", "", "a = 0; chance(0.25 + chance(0.5) / 2) * chance(0.5)");

    assertThat(ways(sum, 0, Outcome.SILENT)).isEqualTo(Map.of(0, 0.375, 1, 0.5, 2, 0.125));
    assertThat(ways(nested, 1, Outcome.LOST)).isEqualTo(Map.of(0, 0.75, 1, 0.25));
  }

  @ParameterizedTest
  @CsvSource({
    "0, false, false, 0 3",
    "1, false, false, 0 1",
    "0.5, false, false, 0 1 3",
    "0, true, false, 0 1 3",
    "0, false, true, 0 1 2 3",
    "1, false, true, 0 1 2 3"
  })
  void reachesOnlyTheOutcomesThatTheLinkCanBring(
      String loss, boolean alsoLoses, boolean delays, String outcomes) {
    var space =
        new StateSpace(
            new Variables(
                Spaces.declare("last = 0; pulled + 2 * delivered"),
                "",
                loss,
                "",
                alsoLoses,
                delays),
            4);

    assertThat(Arrays.stream(space.valuesOf("last")).mapToObj(String::valueOf))
        .containsExactly(outcomes.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "| | | a + 1 | variables.a.next | more than 1000 states.*is a, whose next.*from 0 to"
            + " 999.*grows without end",
        "| | | a - pulled | variables.a.next | from -999 to 0.*falls without end",
        "| | | 10 * a + 1 | variables.a.next | gives 1111111111 where b = 0, a = 111111111.*Bound"
            + " it",
        "| | | pulled / 2 | variables.a.next | gives 0.5 where b = 0, a = 0, pulled = 1 and"
            + " delivered = 0.*whole number",
        "| | | 1 / a | variables.a.next | gives no number where",
        "| | | chance(1 + a) | variables.a.next | gives chance 2 where b = 0, a = 1",
        "| | | chance(a - 0.5) | variables.a.next | gives chance -0.5",
        "| 0.5 + a | | 1 - a | channel.loss | gives 1.5 where b = 0, a = 1.*probability",
        "| 0 - a | | 1 - a | channel.loss | gives -1 where",
        "| | 0 - a | 1 - a | budget.query_cost | gives -1 where",
        "| | 1e16 * a | 1 - a | budget.query_cost | 0 to 1e15",
        "1 / a | | | 1 - a | budget.only_if | gives no number where b = 0, a = 0"
      })
  void refusesWithTheFormulaTheStateAndTheCure(
      String onlyIf, String loss, String cost, String next, String key, String said) {
    assertThatThrownBy(
            () ->
                Spaces.of(
                    Objects.toString(onlyIf, ""),
                    Objects.toString(loss, ""),
                    Objects.toString(cost, ""),
                    "b = 0; 0",
                    "a = 0; " + next))
        .isInstanceOfSatisfying(
            ModelException.class, refusal -> assertThat(refusal.key()).isEqualTo(key))
        .hasMessageFindingMatch(said);
  }

  @Test
  void aMeasureSaysWhatItNeedsAndWhichWayIsBetter() {
    Sensor sensor = Spaces.sensor(StateSpace.NONE, Transitions.uniform(2), "1", 5);
    var late = new FormulaMeasure("late", "age > 5", false, List.of(sensor.asSubject()));
    var high = new FormulaMeasure("high", "held", true, List.of(sensor.asSubject()));

    assertThat(FormulaMeasure.among(List.of(Measure.GOE, late, high)))
        .extracting(
            FormulaMeasure::label,
            FormulaMeasure::noun,
            FormulaMeasure::text,
            FormulaMeasure::meaning,
            FormulaMeasure::needs,
            FormulaMeasure::direction,
            FormulaMeasure::isAim)
        .containsExactly(
            tuple(
                "late",
                "late",
                "age > 5",
                "the mean per slot of age > 5",
                Measure.Needs.NOTHING,
                -1,
                true),
            tuple(
                "high", "high", "held", "the mean per slot of held", Measure.Needs.TRUTH, 1, true));
    assertThat(late)
        .isNotEqualTo(high)
        .isEqualTo(new FormulaMeasure("late", "age > 9", false, List.of(sensor.asSubject())));
  }

  @Test
  void refusesAMeasureOrAGoeThatGivesNoNumberInASlotThatCanBe() {
    Sensor sensor =
        Spaces.sensor(
            Spaces.of("a", "", "", "a = 0; 1 - a"),
            Transitions.uniform(2),
            "1 / (age - a - value - 1.0 * 0)",
            5);
    Consumer<String> check = formula -> FormulaMeasure.check("m", formula, sensor.asSubject(), 5);

    assertThatThrownBy(() -> check.accept("a / (age - 5)"))
        .hasMessageContaining(
            "measures.m is \"a / (age - 5)\", which gives no number where age = 5, a = 0.");
    assertThatThrownBy(() -> check.accept("1 / (1 - delivered)"))
        .hasMessageContaining("where delivered = 1");
    assertThatThrownBy(() -> check.accept("1 / (pulled - delivered - 1)"))
        .hasMessageContaining("pulled = 1, delivered = 0");
    assertThatThrownBy(() -> check.accept("1 / (truth - held + 1)"))
        .hasMessageContaining("held = 1, truth = 0");
    assertThatThrownBy(() -> SensorModel.of(List.of(sensor), Measure.GOE).get(0).goeScores())
        .hasMessageContaining("where age = 1, value = 1, a = 0");
    // None of these slots can be: too old, a pull that is not allowed, and a fresh update that is
    // wrong.
    Stream.of("1 / (age - 6)", "1 / (1 + a - pulled)", "1 / (age - abs(truth - held))")
        .forEach(check);
  }
}
