package dev.pullwise.model.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problems;
import dev.pullwise.model.Table;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluatorTest {
  @ParameterizedTest
  @CsvSource({"1, 5, 4", "2, 61, 36", "3, 113, 52"})
  void meetsTheClosedFormsOfAnAgeThreshold(int from, double numerator, double denominator) {
    Prediction predicted =
        new Evaluator(Problems.paper(0.5))
            .of(Table.pullingFrom(Collections.nCopies(10, from)))
            .orElseThrow();
    assertThat(predicted.age()).isCloseTo(numerator / denominator, within(1e-12));
    assertThat(predicted.queryRate()).isCloseTo(1 / (0.8 * from + 0.2), within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 3, 0.36223457, 1.17200580, 0.49019608",
    "1, 4, 0.34648768, 0.99601447, 0.45454545"
  })
  void scoresThePapersTables(double cost, int middle, double goe, double ngoe, double rate) {
    Table table = Table.pullingFrom(List.of(1, 1, 1, 1, 1, middle, middle, 4, 4, 4));
    Prediction predicted = new Evaluator(Problems.paper(cost)).of(table).orElseThrow();
    assertThat(predicted.goe()).isCloseTo(goe, within(1e-8));
    assertThat(predicted.ngoe()).isCloseTo(ngoe, within(1e-8));
    assertThat(predicted.queryRate()).isCloseTo(rate, within(1e-8));
  }

  @Test
  void doesNotCapTheAgeOfABinomialPoll() {
    Prediction predicted =
        new Evaluator(Problems.paper(0.5)).of(Table.of(1, 10, (age, level) -> 0.05)).orElseThrow();
    assertThat(predicted.age()).isCloseTo(1 / (0.05 * 0.8), within(1e-9));
  }

  @Test
  void hasNoFigureForATableThatNeverPulls() {
    assertThat(new Evaluator(Problems.paper(0.5)).of(Table.of(1, 10, (age, level) -> 0))).isEmpty();
  }
}
