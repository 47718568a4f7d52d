package dev.pullwise.model.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.model.Scores;
import dev.pullwise.model.Transitions;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Two levels, 10 apart, that swap with the chance 0.1. At age a, the level held is wrong with the
 * chance (1 - 0.8^(a - 1)) / 2.
 */
class TruthLawTest {
  private static final Offset<Double> EXACT = Offset.offset(1e-9);

  private final TruthLaw law =
      new TruthLaw(
          Transitions.of(new double[][] {{0.9, 0.1}, {0.1, 0.9}}),
          Truth.of(List.of(0.0, 10.0), Truth.USUAL_ERROR, new Truth.Alarm(true, 5, 3)));

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 30, 5000})
  void theErrorGrowsAsTheChainForgets(int age) {
    double wrong = (1 - Math.pow(0.8, age - 1)) / 2;

    assertThat(law.at(Measure.WRONG, age, 1)).isCloseTo(wrong, EXACT);
    assertThat(law.at(Measure.ERROR, age, 0)).isCloseTo(10 * wrong, EXACT);
    // A miss costs 3 where level 0 is held, and a false alarm 1 where level 1 is.
    assertThat(law.mean(Measure.ALARM, age, new double[] {0.25, 0.75}))
        .isCloseTo(1.5 * wrong, EXACT);
  }

  @Test
  void aoiiCountsTheLengthOfTheSpell() {
    // At age 3 it has been wrong for one slot with the chance 0.09, and for two with the same.
    assertThat(law.at(Measure.AOII, 3, 0)).isCloseTo(0.27, EXACT);
    // In the end it is wrong half the time, and a spell under way is 10 slots old on average.
    assertThat(law.at(Measure.AOII, 5000, 0)).isCloseTo(5, EXACT);
  }

  @Test
  void theLastAgeStandsForAllLaterOnes() {
    Scores scores = law.scores(Measure.WRONG, 3, level -> level == 0 ? 0 : 0.5);

    assertThat(scores.goe(1, 1, 0)).isCloseTo(0, EXACT);
    assertThat(scores.goe(2, 1, 0)).isCloseTo(-0.1, EXACT);
    assertThat(scores.goe(3, 0, 0)).isCloseTo(-0.18, EXACT);
    // The sum over k of 0.5^(k + 1) (1 - 0.8^(k + 2)) / 2.
    assertThat(scores.goe(3, 1, 0)).isCloseTo(-(0.5 - 0.16 / 0.6), EXACT);
  }

  @Test
  void anErrorFormulaMustBeFiniteForAllReadings() {
    List<Double> readings = List.of(0.0, 10.0);

    assertThat(Truth.of(readings, "truth - held", null).errorText()).isEqualTo("truth - held");
    assertThat(Truth.of(readings, Truth.USUAL_ERROR, null).errorText())
        .isEqualTo("abs(truth - held)");
    assertThatThrownBy(() -> Truth.of(readings, "exp(100 * truth)", null))
        .hasMessageContaining("where truth is 10.0");
  }
}
