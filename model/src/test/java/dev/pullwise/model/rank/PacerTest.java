package dev.pullwise.model.rank;

import static dev.pullwise.model.schedule.Slots.capped;
import static dev.pullwise.model.schedule.Slots.mean;
import static dev.pullwise.model.schedule.Slots.sensorsOn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.SpendingRules;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The price that these pacers give is the rate that they aim at. */
class PacerTest {
  /** One query in four slots. A trim's memory starts at 12 such periods, which is 48 slots. */
  private static final SpendingRules QUARTER = mean(0.25, 1.0);

  private static final double NO_TRIM = Double.POSITIVE_INFINITY;

  private static Pacer pacer(double affordable, boolean expires, double patience) {
    return new Pacer(
        new FixedAllowance(affordable, 100, expires).polling(Roster.ONE, QUARTER),
        (replication, perSlot) -> perSlot,
        patience);
  }

  private static Pacer afterSpending(Pacer pacer, double... costs) {
    for (double cost : costs) {
      pacer.price(0);
      pacer.spent(0, cost);
    }
    return pacer;
  }

  @Test
  void aimsAtWhatIsAffordableButCatchesUpAtTwiceThePaceAtMost() {
    assertThat(pacer(0.9, false, NO_TRIM).price(0)).isEqualTo(0.9);
    assertThat(pacer(0.9, true, NO_TRIM).price(0)).isEqualTo(0.5);
  }

  @ParameterizedTest
  @CsvSource({"9, 5.9, 5.9", "9, 6, 0", "2, 3.9, 3.9", "2, 4, 0"})
  void queriesAreFreeOnceAllThatASlotCanTakeIsAffordable(int cap, double affordable, double price) {
    Polling polling =
        new FixedAllowance(affordable, 100, false)
            .polling(sensorsOn("", "", ""), capped(cap, mean(1, 2.0, 2.0, 2.0)));

    assertThat(new Pacer(polling, (replication, perSlot) -> perSlot, NO_TRIM).price(0))
        .isEqualTo(price);
  }

  @Test
  void theTrimRisesAfterSpendingTooLittleAndFallsAfterTooMuch() {
    Pacer pacer = pacer(0.25, false, 100);

    assertThat(afterSpending(pacer, 0).price(0)).isCloseTo(0.25 * 49 / 48, within(1e-12));
    // A query is three slots' budget too much, and the memory is now 49 slots.
    assertThat(afterSpending(pacer, 1).price(0))
        .isCloseTo(0.25 * 49 / 48 / (1 + 3.0 / 49), within(1e-12));
  }

  @Test
  void aFleetsTrimSettlesSooner() {
    // A round takes 8 slots, and the memory starts at 2 + 10 / 2 rounds.
    var pacer =
        new Pacer(
            new FixedAllowance(0.25, 100, false).polling(sensorsOn("", ""), mean(0.25, 1.0, 1.0)),
            (replication, perSlot) -> perSlot,
            100);

    assertThat(afterSpending(pacer, 0).price(0)).isCloseTo(0.25 * 57 / 56, within(1e-12));
  }

  @Test
  void patienceBoundsTheMemory() {
    assertThat(afterSpending(pacer(0.25, false, 1), 0, 0).price(0)).isEqualTo(0.25 * 1.25 * 1.25);
    assertThat(afterSpending(pacer(0.25, false, NO_TRIM), 0, 0).price(0)).isEqualTo(0.25);
  }

  @Test
  void theTrimStaysWithinAFactorOfFifty() {
    assertThat(afterSpending(pacer(0.25, false, 1), new double[30]).price(0)).isEqualTo(12.5);
    assertThat(afterSpending(pacer(0.25, false, 1), 1000).price(0)).isEqualTo(0.005);
  }

  @Test
  void spendsAtAnyPriceWhatWouldBeLostAsTheWindowEnds() {
    Pacer pacer = pacer(0.9, true, 100);

    // Each slot adds 0.5, of which no more than one query is saved up.
    assertThat(afterSpending(pacer, 0).room(0)).isInfinite();
    assertThat(afterSpending(pacer, 0).room(0)).isEqualTo(1);
    assertThat(pacer.price(0)).isZero();
    assertThat(afterSpending(pacer, 0, 0).room(0)).isEqualTo(1.5);
    assertThat(afterSpending(pacer, 1).room(0)).isEqualTo(1);
    assertThat(afterSpending(pacer, 1).room(0)).isInfinite();
  }

  @ParameterizedTest
  @CsvSource({"0.4, true, 100", "0.9, false, 100", "0.9, true, Infinity"})
  void otherwiseNothingIsSpentAtAnyPrice(double affordable, boolean expires, double patience) {
    assertThat(afterSpending(pacer(affordable, expires, patience), 0, 0, 0, 0).price(0))
        .isPositive();
  }

  @Test
  void theTrimRestsWhileNothingOrEverythingIsAffordable() {
    Iterator<Double> affordable = List.of(0.0, 1.0, 0.25).iterator();
    var allowance =
        new Allowance() {
          @Override
          public boolean take(int replication, int group) {
            return true;
          }

          @Override
          public double affordable(int replication) {
            return affordable.next();
          }

          @Override
          public double slotsLeft() {
            return 100;
          }

          @Override
          public boolean expires() {
            return false;
          }
        };
    var polling =
        new Polling(
            new FleetLinks(1, 0, 1, Roster.ONE), QUARTER, allowance, new Knowledge(new int[1]));

    assertThat(
            afterSpending(new Pacer(polling, (replication, perSlot) -> perSlot, 1), 1, 0.5)
                .price(0))
        .isEqualTo(0.25);
  }
}
