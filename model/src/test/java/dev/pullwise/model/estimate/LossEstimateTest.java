package dev.pullwise.model.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.model.Streams;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import org.junit.jupiter.api.Test;

class LossEstimateTest {
  private static LossEstimate estimate(Loss loss) {
    Loss.Fate fate = loss.start(Streams.LOSS.of(1, 0), 0);
    byte[] slots = new byte[200_000];
    for (int slot = 0; slot < slots.length; slot++) {
      slots[slot] = (byte) (fate.nextSlotIsLost() ? 1 : 0);
    }
    return LossEstimate.of(new Recording(slots));
  }

  @Test
  void givesABurstyChannelItsParametersBack() {
    LossEstimate estimate = estimate(new Loss.GilbertElliott(0.02, 0.1, 0.05, 0.8));

    assertThat(estimate.bursty()).isTrue();
    // About 3,300 bad spells, so each rate has a standard error near 2% of itself.
    assertThat(estimate.channel().goodToBad()).isCloseTo(0.02, withinPercentage(8));
    assertThat(estimate.channel().badToGood()).isCloseTo(0.1, withinPercentage(8));
    assertThat(estimate.channel().whenGood()).isCloseTo(0.05, withinPercentage(8));
    assertThat(estimate.channel().whenBad()).isCloseTo(0.8, withinPercentage(2));
  }

  @Test
  void findsNoBurstsInIndependentLoss() {
    LossEstimate estimate = estimate(new Loss.Independent(0.2));

    assertThat(estimate.bursty()).isFalse();
    assertThat(estimate.meanBurst()).isCloseTo(1.25, within(0.015));
  }
}
