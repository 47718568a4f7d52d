package dev.pullwise.model.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantizerTest {
  @ParameterizedTest
  @CsvSource({"29, 0", "99, 0", "21, 1", "14, 2", "-5, 2"})
  void aReadingGetsTheNearestLevelInAnyOrder(double reading, int level) {
    assertThat(Quantizer.byNearest(List.of(30.0, 20.0, 10.0)).levelOf(reading)).isEqualTo(level);
  }
}
