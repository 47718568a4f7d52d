package dev.pullwise.model.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.model.ModelException;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class LossTest {
  /** Gives these shares of the range of a draw, in turn. */
  private static UniformRandomProvider drawing(double... draws) {
    return new UniformRandomProvider() {
      private int next;

      @Override
      public long nextLong() {
        return (long) (draws[next++] * 0x1p53) << 11;
      }
    };
  }

  /** An x for each slot that is lost. */
  private static String fates(Loss.Fate fate, int slots) {
    var fates = new StringBuilder();
    for (int slot = 0; slot < slots; slot++) {
      fates.append(fate.nextSlotIsLost() ? 'x' : '.');
    }
    return fates.toString();
  }

  @Test
  void independentLossTakesTheDrawsUnderItsMean() {
    var loss = new Loss.Independent(0.25);

    assertThat(fates(loss.start(drawing(0.125, 0.25, 0.75), 0), 3)).isEqualTo("x..");
    assertThat(loss.start(drawing(0.125), 0).nextSlotAsMask()).isEqualTo(-1);
  }

  @Test
  void aBurstyChannelMovesAndThenLosesByItsNewState() {
    // It is bad a quarter of the time. One draw sets the start, and each slot takes two.
    var loss = new Loss.GilbertElliott(0.125, 0.375, 0.25, 0.75);
    UniformRandomProvider draws =
        drawing(
            0.25, // starts good
            0.125, 0.25, // stays good, and passes
            0.0625, 0.5, // turns bad, and loses
            0.375, 0.75, // stays bad, and passes
            0.25, 0.5); // turns good, and passes

    assertThat(fates(loss.start(draws, 0), 4)).isEqualTo(".x..");
    assertThat(loss.mean()).isEqualTo(0.75 * 0.25 + 0.25 * 0.75);
  }

  @Test
  void aReplayStartsOneStrideFurtherInEachReplication() {
    // 0.618 of 10 slots is 6, and 7 is the first stride from there that shares no factor with 10.
    var loss = new Loss.Replayed(new Recording(new byte[] {1, 0, 0, 0, 0, 0, 0, 1, 1, 0}));

    assertThat(fates(loss.start(drawing(), 1), 5)).isEqualTo("xx.x.");
    assertThat(loss.mean()).isEqualTo(0.3);
  }

  @Test
  void refusesWhatIsNoProbability() {
    assertThatThrownBy(() -> new Loss.Independent(2)).isInstanceOf(ModelException.class);
    assertThatThrownBy(() -> new Loss.GilbertElliott(0.1, 0.1, 0, 2))
        .isInstanceOf(ModelException.class);
    assertThatThrownBy(() -> new ChannelRole.Impairment(new Loss.Independent(0), Delay.NONE, 2))
        .isInstanceOf(ModelException.class);
  }
}
