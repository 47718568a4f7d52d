package dev.pullwise.model.rank;

import static dev.pullwise.model.schedule.Slots.mean;
import static dev.pullwise.model.schedule.Slots.sensorsOn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.policy.Rungs;
import dev.pullwise.model.schedule.Slots;
import dev.pullwise.model.wait.IndexTable;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndexScheduleTest {
  /** The index is the age, so a price of p asks every p slots. */
  private static final IndexTable BY_AGE = IndexTable.of(3, 30, 0, (age, level, wait) -> age);

  private static final double[] PRICES = {4, 2, 1};
  private static final Rungs RUNGS = new Rungs(new double[] {0.25, 0.5, 1}, List.of());

  /** Ten queries for twenty slots, to a sensor that is worth any price in every slot. */
  private static String eager(boolean keepsReserve) {
    return new Slots(Roster.ONE, 1, mean(0.5, 1.0).withWindow(20), 20)
        .run(
            new IndexSchedule(
                List.of(IndexTable.of(3, 30, 0, (age, level, wait) -> 9)),
                PRICES,
                RUNGS,
                keepsReserve));
  }

  @Test
  void withoutAReserveAnEagerSensorRunsDry() {
    assertThat(eager(false)).isEqualTo("0 0 0 0 0 0 0 0 0 0 - - - - - - - - - -");
  }

  @Test
  void aReserveKeepsItAskingUntilTheWindowEnds() {
    // With q queries left for n slots, a slot has room for q - 0.425 n + q / n: 2, 1.40, 0.79, 1.25
    // and so on.
    // From slot 15 on that is under 1, and queries are earned at q / n a slot.
    assertThat(eager(true)).isEqualTo("0 0 - 0 - 0 - - 0 - 0 - 0 - 0 - 0 - - 0");
  }

  @ParameterizedTest
  @CsvSource({"0.3, - - - 0 - - - 0", "0.4, - 0 - 0 - 0 - 0", "0.8, 0 0 0 0 0 0 0 0"})
  void takesThePriceOfTheRungNearestToTheBudget(double perSlot, String asked) {
    assertThat(
            new Slots(Roster.ONE, 1, mean(perSlot, 1.0), 8)
                .run(new IndexSchedule(List.of(BY_AGE), PRICES, RUNGS)))
        .isEqualTo(asked);
  }

  @Test
  void aFleetThatSpendsLessThanItsRungPromisesClimbsToTheNext() {
    // At first 0.37 is nearest to 0.25, whose price is
    // never met. The trim grows by 1/38 in the first slot, which lifts the aim over 0.375.
    var schedule = new IndexSchedule(List.of(BY_AGE, BY_AGE), new double[] {99, 2, 1}, RUNGS);

    assertThat(new Slots(sensorsOn("", ""), 1, mean(0.37, 1.0, 1.0), 2).run(schedule))
        .isEqualTo("- 01");
    assertThat(new Slots(Roster.ONE, 1, mean(0.37, 1.0), 4).run(schedule)).isEqualTo("- - - -");
  }

  @Test
  void needsAPriceForEachRung() {
    assertThatThrownBy(() -> new IndexSchedule(List.of(BY_AGE), new double[] {1}, RUNGS))
        .hasMessageContaining("a price for each rung");
  }
}
