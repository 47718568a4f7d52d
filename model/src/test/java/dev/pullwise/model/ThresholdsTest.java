package dev.pullwise.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ThresholdsTest {
  @Test
  void showsBothFormsWithTheCoinAtTheThreshold() {
    var table = new Table(new double[] {1, 0.25, 0, 1, 1, 0, 1, 1, 1}, 3);
    assertThat(Thresholds.agePerLevel(table).orElseThrow())
        .containsExactly(
            new Thresholds.FromAge(1, 1),
            new Thresholds.FromAge(1, 0.25),
            new Thresholds.FromAge(3, 1));
    assertThat(Thresholds.valuePerAge(table, List.of(0.0, 0.5, 1.0)).orElseThrow())
        .containsExactly(
            new Thresholds.UpToValue(0.5, 0.25),
            new Thresholds.UpToValue(0.5, 1),
            new Thresholds.UpToValue(1, 1));
  }

  @Test
  void hasNoValueFormWhenOnlyHighValuesPull() {
    assertThat(Thresholds.valuePerAge(Table.pullingFrom(List.of(2, 1)), List.of(0.0, 1.0)))
        .isEmpty();
  }

  @Test
  void hasNoAgeFormWhenALevelFallsSilentAgain() {
    assertThat(Thresholds.agePerLevel(new Table(new double[] {1, 0, 1}, 1))).isEmpty();
  }
}
