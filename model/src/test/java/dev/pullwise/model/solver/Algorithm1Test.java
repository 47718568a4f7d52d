package dev.pullwise.model.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Problems;
import org.junit.jupiter.api.Test;

class Algorithm1Test {
  @Test
  void comesCloseToTheOptimumOnThePapersSource() {
    Problem problem = Problems.paper(0.5);
    var result = Algorithm1.solve(problem, Objective.GOE, 0.5, 0.95);
    Prediction predicted = new Evaluator(problem).of(result.table()).orElseThrow();
    assertThat(predicted.queryRate()).isCloseTo(result.believedRate(), within(1e-12));
    assertThat(predicted.goe()).isCloseTo(0.43854118, withinPercentage(2));
    assertThat(result.history()).hasSizeGreaterThan(50).isSorted();
  }

  @Test
  void overspendsOnASourceWithMemory() {
    var result = Algorithm1.solve(Problems.sticky(), Objective.GOE, 0.5, 0.95);
    assertThat(new Evaluator(Problems.sticky()).of(result.table()).orElseThrow().queryRate())
        .isGreaterThan(0.2 * 1.2);
  }

  @Test
  void failsLoudlyWhenValuesNeverSettle() {
    assertThatThrownBy(() -> Algorithm1.solve(Problems.paper(0.5), Objective.GOE, 0.5, 1))
        .hasMessageContaining("still change");
  }
}
