package dev.pullwise.model.push;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShareTest {
  private static final OnChange ALWAYS = new OnChange(0, 1, 1, 1, false, null, 0);

  private static List<Integer> sends(Share share, int slots) {
    return new Pushes().sends(ALWAYS, share, new double[slots]);
  }

  @Test
  void withoutAReserveAnEagerSensorRunsDry() {
    assertThat(sends(Share.of(10, 20, 0), 20)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
  }

  @Test
  void aReserveKeepsItSendingUntilTheWindowEnds() {
    // Eight of the ten are reserved, so it sends while it has more than 0.4 for each later slot.
    assertThat(sends(Share.of(10, 20, 0.85), 20)).containsExactly(1, 2, 3, 4, 6, 8, 11, 13, 16, 18);
  }

  @Test
  void eachWindowStartsAfreshAndAShortLastOneGetsItsPart() {
    assertThat(sends(new Share(2, 4, 0), 10)).containsExactly(1, 2, 5, 6, 9);
  }

  @ParameterizedTest
  @CsvSource({"2, 4, -1", "2, 4, 3", "5, 4, 0"})
  void refusesMoreThanASendASlotOrAReserveOutsideTheShare(
      int sends, int windowSlots, int reserved) {
    assertThatThrownBy(() -> new Share(sends, windowSlots, reserved)).hasMessageContaining("share");
  }
}
