package dev.pullwise.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.solver.Solver;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputsTest {
  @Test
  void refusesASourceWithTwoClosedClassesAndNamesThem() {
    assertThatThrownBy(
            () -> Transitions.of(new double[][] {{1, 0, 0}, {0, 0.5, 0.5}, {0, 0.5, 0.5}}))
        .hasMessageContaining("[0] and [1, 2]");
  }

  @Test
  void givesTransientLevelsNoStationaryMass() {
    double[] law =
        Transitions.of(new double[][] {{0.5, 0.5, 0}, {0, 0.9, 0.1}, {0, 0.3, 0.7}}).stationary();
    assertThat(law).containsExactly(new double[] {0, 0.75, 0.25}, within(1e-15));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "value /",
        "value age",
        "(age",
        "age)",
        "speed",
        "1 000",
        "min(age)",
        "min(1, 2, 3)",
        "1,5"
      })
  void refusesAFormulaThatDoesNotParse(String text) {
    assertThatThrownBy(() -> Formula.parse(text)).isInstanceOf(ModelException.class);
  }

  @Test
  void readsPowersBeforeSigns() {
    assertThat(Formula.parse("-age^2 + min(value, 1)").at(3, 5)).isEqualTo(-8);
  }

  @Test
  void keepsTheOrderOfOperands() {
    assertThat(Formula.parse("pow(age, 2) / (value - log(e)) + cos(pi)").at(3, 5)).isEqualTo(1.25);
  }

  @Test
  void namesTheStateWhereAFormulaIsNotFinite() {
    assertThatThrownBy(
            () ->
                Problems.of(Problems.paper(1).source(), 0, "value / (age - 3)", 10, 1, 1).scores())
        .hasMessageContaining("at age 3");
  }

  @Test
  void countsTheBudgetInDecimal() {
    assertThat(new Budget(0.1, 0.03).queriesOver(10)).isEqualTo(3);
  }

  @Test
  void refusesARateThatMaxAgeRulesOutAndATableOfNoLevels() {
    var problem =
        new Problem(
            Source.evenlySpaced(Transitions.uniform(2)),
            0.2,
            new Goe((age, value) -> value / age, 10, Scored.EVERY_SLOT),
            new Budget(1, 0.5));

    assertThatThrownBy(() -> new Solver(problem, Objective.GOE).atRate(0.01))
        .isInstanceOf(ModelException.class);
    assertThatThrownBy(() -> Table.pullingFrom(List.of())).isInstanceOf(ModelException.class);
  }
}
