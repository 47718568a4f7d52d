package dev.pullwise.model.rank;

import static dev.pullwise.model.schedule.Slots.mean;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.schedule.SpendingRules;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The budget is 0.5 a slot, so 0.425 a slot is reserved. */
class ReservingPaceTest {
  private static final SpendingRules HARD = mean(0.5, 1.0).withWindow(200);

  /** Its price is the rate that it plans with. */
  private static Pace pace(double affordable, SpendingRules rules) {
    return ReservingPace.around(
        spare -> new Pacer(spare, (replication, perSlot) -> perSlot, Double.POSITIVE_INFINITY),
        new FixedAllowance(affordable, 100, false).polling(Roster.ONE, rules));
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.5", "0.475, 0.475", "0.45, 0.25", "0.44, 0.15"})
  void slowsDownAsItNearsTheReserve(double affordable, double planned) {
    assertThat(pace(affordable, HARD).price(0)).isCloseTo(planned, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"0.425, 0.085", "0.25, 0.05"})
  void neverPlansWithLessThanAFifthOfWhatIsAffordable(double affordable, double planned) {
    assertThat(pace(affordable, HARD).price(0)).isCloseTo(planned, within(1e-12));
  }

  @Test
  void maySpendAllThatLiesAboveTheReserveAtOnce() {
    assertThat(pace(0.5, HARD).room(0)).isCloseTo(50 - 42.5 + 0.5, within(1e-6));
  }

  @Test
  void belowTheReserveItEarnsItsQueriesAndSavesUpOnlyOne() {
    Pace pace = pace(0.25, HARD);

    assertThat(IntStream.range(0, 6).mapToDouble(slot -> pace.room(0)).toArray())
        .containsExactly(new double[] {0.25, 0.5, 0.75, 1, 1.25, 1.25}, within(1e-6));
    pace.spent(0, 1);
    assertThat(pace.room(0)).isCloseTo(0.5, within(1e-6));
  }

  @Test
  void tenTenthsEarnAQuery() {
    Pace pace = pace(0.1, HARD);

    assertThat(IntStream.range(0, 10).filter(slot -> pace.room(0) >= 1)).containsExactly(9);
  }

  @Test
  void aMeanBudgetKeepsNoReserve() {
    Pace pace = pace(0.25, mean(0.5, 1.0));

    assertThat(pace.price(0)).isEqualTo(0.25);
    assertThat(pace.room(0)).isInfinite();
  }

  @Test
  void thePaceWithinStillSeesTheWindowEndAndHearsWhatIsSpent() {
    Pace pace =
        ReservingPace.around(
            spare ->
                new Pacer(
                    spare, (replication, perSlot) -> perSlot * spare.allowance().slotsLeft(), 1),
            new FixedAllowance(0.9, 100, true)
                .polling(Roster.ONE, mean(0.25, 1.0).withWindow(200)));

    assertThat(pace.price(0)).isEqualTo(50);
    pace.spent(0, 0);
    assertThat(pace.price(0)).isEqualTo(75);
  }
}
