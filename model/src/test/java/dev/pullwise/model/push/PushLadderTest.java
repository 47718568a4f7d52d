package dev.pullwise.model.push;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.wait.IndexTable;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The rungs send every 4, 2 and 1 slots, so the boundaries between them are 0.375 and 0.75. */
class PushLadderTest {
  private static List<Integer> sends(int inEightSlots, float mostRate, float reservedRate) {
    var ladder =
        new PushLadder(
            new PushStates(3, false, 0),
            new float[] {0.25f, 0.5f, 1},
            IndexTable.of(9, 30, 0, (age, cell, wait) -> age >= 4 ? 0 : age >= 2 ? -1 : -2),
            mostRate,
            reservedRate);
    return new Pushes().sends(ladder, new Share(inEightSlots, 8, 0), new double[8]);
  }

  @Test
  void sendsFromTheFirstSlotUntilItHasHadAnAck() {
    var ladder =
        new PushLadder(
            new PushStates(3, true, 0),
            new float[] {0.25f},
            IndexTable.of(9, 30, 0, (age, cell, wait) -> 0),
            1,
            0);
    assertThat(new Pushes().losing(1).sends(ladder, new Share(4, 8, 0), new double[8]))
        .containsExactly(1, 2);
  }

  @Test
  void takesTheRungNearestToWhatIsLeft() {
    assertThat(sends(4, 1, 0)).containsExactly(1, 3, 5, 7);
    // Two sends for six slots are under the boundary, and two for five are over it.
    assertThat(sends(3, 1, 0)).containsExactly(1, 4, 7);
  }

  @Test
  void onABoundaryItTakesTheLowerRung() {
    // Slot 5 has three sends for four slots.
    assertThat(sends(7, 1, 0)).containsExactly(1, 2, 3, 4, 6, 7, 8);
  }

  @Test
  void aimsNoHigherThanItsGreatestRate() {
    assertThat(sends(8, 0.5f, 0)).containsExactly(1, 3, 5, 7);
  }

  @Test
  void slowsDownNearTheReserve() {
    // Slot 3 can afford 3 / 6, and so aims at nothing. Slot 4 aims at (3 / 5 - 0.55) / 0.1 = 0.5.
    assertThat(sends(4, 1, 0.55f)).containsExactly(1, 4, 6, 8);
  }
}
