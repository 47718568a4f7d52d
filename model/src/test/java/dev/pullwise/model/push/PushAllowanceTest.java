package dev.pullwise.model.push;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PushAllowanceTest {
  @Test
  void spreadsWhatIsLeftOverTheWindowInFloats() {
    var allowance = new PushAllowance(new Share(2, 4, 0), 10);
    allowance.step();
    allowance.take(0, 0);
    allowance.step();

    assertThat(allowance.slotsLeft()).isEqualTo(3);
    assertThat(allowance.affordable(0)).isEqualTo(1f / 3);
  }

  @ParameterizedTest
  @CsvSource({"0, false", "9, true", "10, false"})
  void onlyAWindowShorterThanTheRunExpires(int window, boolean expires) {
    assertThat(new PushAllowance(new Share(0, window, 0), 10).expires()).isEqualTo(expires);
  }
}
