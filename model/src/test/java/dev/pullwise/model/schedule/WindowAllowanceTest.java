package dev.pullwise.model.schedule;

import static dev.pullwise.model.schedule.Slots.mean;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowAllowanceTest {
  private static WindowAllowance opened(SpendingRules rules, int slots) {
    var allowance = new WindowAllowance(rules, slots, 2);
    allowance.step();
    return allowance;
  }

  private static long spendAll(Allowance allowance, int replication, int group) {
    return IntStream.range(0, 100).filter(query -> allowance.take(replication, group)).count();
  }

  @Test
  void threeQueriesAtATenthFitThreeTenthsInEachReplication() {
    WindowAllowance allowance = opened(mean(0.03, 0.1).withWindow(10), 10);

    assertThat(spendAll(allowance, 0, 0)).isEqualTo(3);
    assertThat(spendAll(allowance, 1, 0)).isEqualTo(3);
  }

  @Test
  void aCheapQueryFitsWhereACostlyOneNoLongerDoes() {
    WindowAllowance allowance = opened(mean(0.5, 2.0, 0.5).withWindow(10), 10);

    assertThat(spendAll(allowance, 0, 0)).isEqualTo(2);
    assertThat(spendAll(allowance, 0, 1)).isEqualTo(2);
  }

  @Test
  void eachWindowStartsAfreshAndAShortLastOneGetsItsPart() {
    var allowance = new WindowAllowance(mean(0.5, 1.0).withWindow(4), 10, 2);
    List<Long> bought = new ArrayList<>();
    List<Double> slotsLeft = new ArrayList<>();
    for (int slot = 1; slot <= 10; slot++) {
      allowance.step();
      bought.add(spendAll(allowance, 0, 0));
      slotsLeft.add(allowance.slotsLeft());
    }

    assertThat(bought).containsExactly(2L, 0L, 0L, 0L, 2L, 0L, 0L, 0L, 1L, 0L);
    assertThat(slotsLeft).containsExactly(4.0, 3.0, 2.0, 1.0, 4.0, 3.0, 2.0, 1.0, 2.0, 1.0);
    assertThat(spendAll(allowance, 1, 0)).as("nothing is carried over").isEqualTo(1);
  }

  @Test
  void spreadsWhatIsLeftOverTheSlotsThatAreLeft() {
    WindowAllowance allowance = opened(mean(1, 2.0).withWindow(6), 6);
    allowance.take(0, 0);
    allowance.step();

    assertThat(allowance.affordable(0)).isEqualTo(4.0 / 5);
    assertThat(allowance.affordable(1)).isEqualTo(6.0 / 5);
  }

  @Test
  void aMeanBudgetRefusesNothingAndReckonsOverTheRun() {
    WindowAllowance allowance = opened(mean(0.25, 1.0), 10);
    allowance.step();

    assertThat(spendAll(allowance, 0, 0)).isEqualTo(100);
    assertThat(allowance.affordable(0)).isEqualTo(0.25);
    assertThat(allowance.slotsLeft()).isEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource({"0, false", "9, true", "10, false"})
  void onlyAWindowShorterThanTheRunExpires(int window, boolean expires) {
    assertThat(opened(mean(0.5, 1.0).withWindow(window), 10).expires()).isEqualTo(expires);
  }

  @Test
  void whatBuysNoWholeQueryIsNotUsable() {
    assertThat(WindowAllowance.usable(mean(0.5, 2.0).withWindow(10))).isEqualTo(0.4);
    assertThat(WindowAllowance.usable(mean(0.5, 2.0))).isEqualTo(0.5);
  }

  @Test
  void payingMayBeSkippedOnlyUnderAMeanBudget() {
    assertThat(opened(mean(0.5, 1.0), 10).mayRefuse()).isFalse();
    assertThat(opened(mean(0.5, 1.0).withWindow(10), 10).mayRefuse()).isTrue();
  }
}
