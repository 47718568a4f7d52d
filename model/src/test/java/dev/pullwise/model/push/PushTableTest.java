package dev.pullwise.model.push;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.Table;
import org.junit.jupiter.api.Test;

class PushTableTest {
  /** Sends from this age on, where the level seen is above the level held. */
  private static PushTable onARise(PushStates states, int fromAge) {
    return new PushTable(
        states, Table.of(fromAge, 9, (age, cell) -> age == fromAge && cell % 3 > cell / 3 ? 1 : 0));
  }

  @Test
  void looksUpTheLevelHeldAndTheLevelSeen() {
    PushTable table = onARise(new PushStates(3, false, 0), 1);

    assertThat(new Pushes().sends(table, Share.UNCOUNTED, 0, 1, 0, 1, 2, 2)).containsExactly(2, 5);
    assertThat(table.chance(1, 1, 2)).isEqualTo(1);
    assertThat(table.chance(1, 2, 1)).isZero();
  }

  @Test
  void sendsNothingWhileAnAckMayStillCome() {
    PushTable table = onARise(new PushStates(3, false, 2), 1);

    // What is sent in slot 1 is acknowledged as slot 3 ends.
    assertThat(new Pushes().delayed(2).sends(table, Share.UNCOUNTED, 1, 1, 1, 1, 1, 1, 1, 1))
        .containsExactly(1);
    assertThat(
            new Pushes().delayed(2).losing(1).sends(table, Share.UNCOUNTED, 1, 1, 1, 1, 1, 1, 1, 1))
        .containsExactly(1, 4);
  }

  @Test
  void countsTheAgeOrTheSlotsInWhichTheHeldLevelIsWrong() {
    double[] levels = {0, 0, 1, 1, 1, 2, 1, 1};

    assertThat(new Pushes().sends(onARise(new PushStates(3, false, 0), 2), Share.UNCOUNTED, levels))
        .containsExactly(3, 6);
    assertThat(new Pushes().sends(onARise(new PushStates(3, true, 0), 2), Share.UNCOUNTED, levels))
        .containsExactly(4);
  }
}
