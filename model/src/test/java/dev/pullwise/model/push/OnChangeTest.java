package dev.pullwise.model.push;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.model.Signal;
import dev.pullwise.model.measure.Truth;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sensor has no reference at first, so it always sends in slot 1. */
class OnChangeTest {
  private static final OnChange BY_ONE = new OnChange(1, 1, 1, 1000, true, null, 0);

  private static List<Integer> sends(OnChange rule, double... readings) {
    return new Pushes().sends(rule, Share.UNCOUNTED, readings);
  }

  private static double[] ramp(double step, int slots) {
    return IntStream.range(0, slots).mapToDouble(slot -> slot * step).toArray();
  }

  /** Moves once, from 0 in the first slot, and stays there for nine more. */
  private static double[] jump(double to) {
    return IntStream.range(0, 10).mapToDouble(slot -> slot == 0 ? 0 : to).toArray();
  }

  @Test
  void sendsWhenTheReadingIsAStepFromTheLastOneSent() {
    assertThat(sends(BY_ONE, 5, 5.5, 6, 6.9, 5, 5)).containsExactly(1, 3, 5);
  }

  @Test
  void aChangeOfJustOneStepCountsWhateverItsRounding() {
    assertThat(sends(BY_ONE.with(0.1, 1, 1000), 20.1, 20.2, 20.3, 20.4))
        .containsExactly(1, 2, 3, 4);
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "false, 0", "true, 1e9"})
  void crossingAnAlarmsThresholdSendsHoweverSmallTheChange(boolean above, double origin) {
    var rule = new OnChange(10, 1, 1, 1000, true, new Truth.Alarm(above, origin + 5, 1), origin);
    double[] readings =
        DoubleStream.of(-1, 0, 0.1, 1, 0, -1)
            .map(past -> origin + 5 + (above ? past : -past))
            .toArray();

    assertThat(sends(rule, readings)).containsExactly(1, 3, 5);
  }

  @Test
  void keepsTheLeastGapAndTheGreatest() {
    assertThat(sends(BY_ONE.with(1, 3, 1000), ramp(1, 8))).containsExactly(1, 4, 7);
    assertThat(sends(BY_ONE.with(1, 1, 3), new double[8])).containsExactly(1, 4, 7);
  }

  @Test
  void sendsALostReadingAgainOnlyIfItExpectsAnAck() {
    var unacknowledged = new OnChange(1, 1, 1, 1000, false, null, 0);

    assertThat(new Pushes().losing(2).sends(BY_ONE, Share.UNCOUNTED, jump(2)))
        .containsExactly(1, 2, 3);
    assertThat(new Pushes().losing(2).sends(unacknowledged, Share.UNCOUNTED, jump(2)))
        .containsExactly(1, 2);
  }

  @Test
  void aMovingStepGrowsWithEachSendUpTo64Fold() {
    assertThat(sends(BY_ONE.moving(2), ramp(1, 16))).containsExactly(1, 3, 7, 15);
    assertThat(sends(BY_ONE.moving(2), ramp(32, 10))).containsExactly(1, 2, 3, 4, 5, 6, 8, 10);
  }

  @Test
  void whatAQuietSpellSavesNarrowsTheStepByTheFourthPowerOfThePace() {
    // Four sends are left. Slot 3 can afford the even pace, slot 4 8/7 of it and slot 5 4/3, which
    // makes the step 0.586 and 0.316.
    var share = new Share(5, 10, 0);
    assertThat(new Pushes().sends(BY_ONE.moving(1.0001f), share, jump(0.6))).containsExactly(1, 4);
    assertThat(new Pushes().sends(BY_ONE.moving(1.0001f), share, jump(0.58))).containsExactly(1, 5);
  }

  @Test
  void spendingAheadWidensTheStep() {
    // Slot 2 can afford 8/9 of the even pace, which makes the step 1.6.
    var share = new Share(5, 10, 0);
    assertThat(new Pushes().sends(BY_ONE.moving(1.0001f), share, jump(1.5))).containsExactly(1, 3);
    assertThat(new Pushes().sends(BY_ONE, share, jump(1.5))).containsExactly(1, 2);
  }

  @Test
  void savingsNarrowTheStepToA64thAtMost() {
    var ample = new Share(10, 10, 0);
    assertThat(new Pushes().sends(BY_ONE.moving(1.0001f), ample, jump(0.016)))
        .containsExactly(1, 8);
    assertThat(new Pushes().sends(BY_ONE.moving(1.0001f), ample, jump(0.015))).containsExactly(1);
  }

  @Test
  void aStepThatQuietWindowsNarrowedWidensAgainInLivelyOnes() {
    double[] readings =
        IntStream.range(0, 4000).mapToDouble(slot -> Math.max(0, slot - 1000) / 10.0).toArray();
    List<Integer> last =
        new Pushes()
            .sends(BY_ONE.moving(1.02f), new Share(10, 100, 0), readings).stream()
                .filter(slot -> slot > 3900)
                .toList();
    assertThat(last).hasSizeBetween(9, 10);
    assertThat(IntStream.range(1, last.size()).map(at -> last.get(at) - last.get(at - 1)))
        .allMatch(gap -> gap >= 5 && gap <= 20);
  }

  @ParameterizedTest
  @CsvSource({"-1, 1, 1, 1", "1, 0.5, 1, 1", "1, 1, 0, 1", "1, 1, 1, 0"})
  void refusesANegativeStepAShrinkingGrowthAndAGapOfNone(
      double delta, float growth, int minGap, int maxGap) {
    assertThatThrownBy(() -> new OnChange(delta, growth, minGap, maxGap, true, null, 0))
        .hasMessageContaining("on-change needs");
  }

  @Test
  void aStepOfNoneSendsInEverySlot() {
    assertThat(sends(BY_ONE.with(0, 1, 1000), 5, 5, 5)).containsExactly(1, 2, 3);
  }

  @Test
  void aSwitchAlwaysSaysThatItIsBackInItsUsualState() {
    var rule = new OnChange(9, 1, 1, 4, true, null, 1, Signal.SWITCH);
    // The step is too wide for any change. The heartbeat of slot 5 finds the other state.
    assertThat(sends(rule, 1, 0, 1, 1, 0, 0, 1, 0)).containsExactly(1, 5, 7);
  }
}
