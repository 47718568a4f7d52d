package dev.pullwise.model.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.Outlook;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RungsTest {
  private static final double[] RATES = {0.25, 0.5, 1};

  @ParameterizedTest
  @CsvSource({"0, 0", "0.375, 0", "0.376, 1", "0.75, 1", "0.751, 2", "9, 2"})
  void takesTheNearestRungFromAnywhereAndTheLowerOfTwo(double affordable, int nearest) {
    var rungs = new Rungs(RATES, List.of());

    assertThat(IntStream.range(0, 3).map(from -> rungs.nearest(from, affordable, 0, 10)))
        .containsOnly(nearest);
  }

  @Test
  void aCostlySpellAheadCallsForALowerRung() {
    // From level 1, two more queries over 6 + 2 slots move the boundaries up by 0.25.
    var rungs =
        new Rungs(RATES, Collections.nCopies(3, List.of(new Outlook(0, 2), new Outlook(2, 2))));

    assertThat(rungs.nearest(0, 0.6, 0, 6)).isEqualTo(1);
    assertThat(rungs.nearest(0, 0.6, 1, 6)).isZero();
    assertThat(rungs.nearest(0, 0.63, 1, 6)).isEqualTo(1);
  }
}
