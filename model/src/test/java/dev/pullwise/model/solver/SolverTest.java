package dev.pullwise.model.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.model.Budget;
import dev.pullwise.model.Formula;
import dev.pullwise.model.Goe;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Problems;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Source;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolverTest {
  private static Source source(String name) {
    return switch (name) {
      case "uniform" -> Source.evenlySpaced(Transitions.uniform(10));
      case "sticky" -> Source.evenlySpaced(Transitions.sticky(10, 0.9));
      case "walk" -> Source.evenlySpaced(Transitions.walk(10, 0.2));
      case "alarm" ->
          new Source(
              List.of(0.05, 0.4, 1.0),
              Transitions.of(
                  new double[][] {{0.97, 0.025, 0.005}, {0.3, 0.5, 0.2}, {0.05, 0.15, 0.8}}));
      case "cycle" ->
          Source.evenlySpaced(Transitions.of(new double[][] {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}));
      default -> Source.evenlySpaced(Transitions.uniform(1));
    };
  }

  /** The optima come from a linear program over occupancy measures, solved by HiGHS. */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          uniform, 0.2, value / age,       10, EVERY_SLOT,  0.5, 0.4,  GOE,  0.43854118, 0.8
          uniform, 0.2, value / age,       10, EVERY_SLOT,  1,   0.4,  GOE,  0.32772835, 0.4
          uniform, 0.2, value / age,       10, EVERY_SLOT,  0.1, 0.4,  GOE,  0.44751554,
          uniform, 0.2, value / age,       10, EVERY_SLOT,  0.5, 0.1,  GOE,  0.21642889, 0.2
          uniform, 0.2, value / age,       10, EVERY_SLOT,  0.5, 0.4,  NGOE, 1.17646841,
          uniform, 0.2, value / age,       10, QUERY_SLOTS, 0.5, 0.4,  GOE,  0.35702968, 0.8
          uniform, 0.2, exp(-value * age), 10, EVERY_SLOT,  0.5, 0.4,  GOE,  0.76518591,
          uniform, 0,   value / age,       10, EVERY_SLOT,  0.5, 0.25, GOE,  0.41527778, 0.5
          sticky,  0.2, value / age,       60, EVERY_SLOT,  0.5, 0.1,  GOE,  0.20937983, 0.2
          sticky,  0.2, value / age,       10, EVERY_SLOT,  0.5, 0.1,  GOE,  0.20919446, 0.2
          walk,    0.2, value / age,       60, EVERY_SLOT,  0.5, 0.1,  GOE,  0.22891954, 0.2
          alarm,   0.6, value * exp(-0.3 * (age - 1)), 80, EVERY_SLOT, 2, 0.3, GOE, 0.04242943, 0.15
          cycle,   0.2, value / age,       12, EVERY_SLOT,  1,   0.3,  GOE,  0.49190546, 0.3
          single,  0.2, -age,              40, EVERY_SLOT,  1,   0.4,  GOE,  -2.13,      0.4
          """)
  void meetsTheLinearProgram(
      String source,
      double loss,
      String formula,
      int maxAge,
      Scored scored,
      double cost,
      double perSlot,
      Objective objective,
      double optimum,
      Double rate) {
    var problem =
        new Problem(
            source(source),
            loss,
            new Goe(Formula.parse(formula), maxAge, scored),
            new Budget(cost, perSlot));
    Prediction predicted = Solver.solve(problem, objective).predicted();
    assertThat(predicted.of(objective)).isCloseTo(optimum, within(1e-8));
    if (rate != null) {
      assertThat(predicted.queryRate()).isCloseTo(rate, within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.8, 1.45, 1", "0.4, 2.13, 2.8", "0.25, 3.05, 8.8"})
  void findsTheLeastMeanAgeAndThePriceOfAQuery(double rate, double age, double price) {
    Solution solution = Solver.solve(Problems.ageAlone(rate), Objective.GOE);
    assertThat(solution.predicted().age()).isCloseTo(age, within(1e-9));
    assertThat(solution.queryPrice()).isCloseTo(price, within(1e-6));
  }

  @Test
  void tossesTheCoinThatSpendsTheBudgetAndNotTheTimeSharingWeight() {
    Table table = Solver.solve(Problems.ageAlone(0.8), Objective.GOE).table();
    assertThat(table.pullProbability(1, 0)).isCloseTo(11.0 / 16, within(1e-9));
  }

  @Test
  void staysSilentWhereQueriesGainNothing() {
    Problem constant = Problems.of(source("uniform"), 0.2, "1", 10, 1, 1);
    assertThat(Solver.solve(constant, Objective.GOE).predicted().queryRate())
        .isCloseTo(1 / 8.2, within(1e-12));
  }

  @Test
  void locksOnToTheBestPhaseOfALosslessCycle() {
    Problem problem = Problems.of(source("cycle"), 0, "value / age", 12, 1, 1.0 / 3);
    assertThat(Solver.solve(problem, Objective.GOE).predicted().goe())
        .isCloseTo((1 + 1.0 / 2 + 1.0 / 3) / 3, within(1e-9));
  }

  @Test
  void namesTheLeastBudgetAndMaxAgeThatWouldDo() {
    assertThatThrownBy(
            () ->
                Solver.solve(
                    Problems.of(source("uniform"), 0.2, "value / age", 10, 0.5, 0.01),
                    Objective.GOE))
        .hasMessageContaining("at least 0.06098")
        .hasMessageContaining("max_age to at least 63");
  }

  @Test
  void doublesMaxAgeUntilTheOptimumSettles() {
    AutoMaxAge auto = AutoMaxAge.find(Problems.sticky(), Objective.GOE);
    assertThat(auto.settled()).isTrue();
    assertThat(
            Solver.solve(Problems.sticky().withMaxAge(auto.maxAge()), Objective.GOE)
                .predicted()
                .goe())
        .isCloseTo(0.20937983, withinPercentage(0.01));
  }

  @Property(tries = 1000, seed = "1")
  void neverOverspendsAndTossesOneCoinAtMost(@ForAll long seed, @ForAll Objective objective) {
    Problem problem = Problems.random(new Random(seed));
    Solution solution = Solver.solve(problem, objective);
    assertThat(solution.predicted().queryRate())
        .isLessThanOrEqualTo(problem.budget().queryRate() + 1e-9);
    assertThat(Arrays.stream(solution.table().cells()).filter(cell -> cell > 0 && cell < 1))
        .hasSizeLessThan(2);
    assertThat(solution.table().rows().get(problem.goe().maxAge() - 1)).containsOnly(1.0);
    if (solution.queryPrice() > 1e-6 && problem.loss() > 0) {
      assertThat(solution.predicted().queryRate())
          .isCloseTo(problem.budget().queryRate(), within(1e-8));
    }
  }

  @Property(tries = 400, seed = "2")
  void noTableWithinTheBudgetBeatsIt(@ForAll long seed, @ForAll Objective objective) {
    var random = new Random(seed);
    Problem problem = Problems.random(random);
    Solution best = Solver.solve(problem, objective);
    var evaluator = new Evaluator(problem);
    int maxAge = problem.goe().maxAge();
    for (int trial = 0; trial < 60; trial++) {
      // Rivals range from near neighbours of the optimum to wholly random tables.
      double changed = random.nextDouble();
      double keenness = random.nextDouble();
      Table rival =
          Table.of(
              maxAge,
              problem.source().levels(),
              (age, level) ->
                  age < maxAge && random.nextDouble() < changed
                      ? keenness * random.nextDouble()
                      : best.table().pullProbability(age, level));
      Prediction predicted = evaluator.of(rival).orElseThrow();
      if (predicted.queryRate() <= problem.budget().queryRate()) {
        assertThat(predicted.of(objective))
            .isLessThanOrEqualTo(best.predicted().of(objective) + 1e-7);
      }
    }
  }
}
