package dev.pullwise.model.policy;

import static dev.pullwise.model.schedule.Slots.mean;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Outlook;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problems;
import dev.pullwise.model.Table;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Slots;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoliciesTest {
  private static PacedPolicy.Rung every(int slots) {
    return new PacedPolicy.Rung(
        1.0 / slots, Table.pullingFrom(List.of(slots)), List.of(new Outlook(0, 1)));
  }

  private static String eightSlots(Policy policy) {
    return new Slots(Roster.ONE, 1, mean(1, 1.0), 8).run(new PolicySchedule(policy));
  }

  @Test
  void aTimerNeverRunsAheadOfItsRate() {
    assertThat(eightSlots(new PeriodicPolicy(0.4))).isEqualTo("- - 0 - 0 - - 0");
    assertThat(IntStream.rangeClosed(1, 100).filter(new PeriodicPolicy(1.0 / 49)::pullsIn))
        .containsExactly(49, 98);
  }

  @Test
  void aTimersAgeIsThatOfARenewalProcess() {
    // Deliveries lie X = 4 G slots apart, with G geometric at 0.8. The mean age is E[X^2] / 2 E[X]
    // + 1/2.
    Prediction predicted = new PeriodicPolicy(0.25).predict(Problems.ageAlone(1)).orElseThrow();

    assertThat(predicted.age()).isCloseTo(4 * 1.2 / (2 * 0.8) + 0.5, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0.2, 0.8, 0.05", "0.04, 0, 0.041666666667"})
  void theMarkovianChainIsBalancedAtItsRate(double rate, double keep, double start) {
    assertThat(new MarkovianPolicy(rate).keepPulling()).isCloseTo(keep, within(1e-9));
    assertThat(new MarkovianPolicy(rate).startPulling()).isCloseTo(start, within(1e-9));
  }

  @Test
  void theMarkovianChainPullsInBursts() {
    // It starts pulling under 0.2, goes on under 0.8, and starts again under 0.05.
    Iterator<Double> draws = List.of(0.1, 0.7, 0.9, 0.1, 0.01).iterator();
    Policy.Controller chain =
        new MarkovianPolicy(0.2).start(() -> (long) (draws.next() * 0x1p53) << 11);

    assertThat(IntStream.rangeClosed(1, 4).filter(slot -> chain.pulls(slot, 1, 0, 0)))
        .containsExactly(1, 4);
  }

  @Test
  void theMarkovianAgeAddsUpItsSilences() {
    // The slots until a delivery take p = 1 + 0.8 * 0.2 p + 0.2 s after a pull, and s = 1 + 0.05 *
    // 0.2 p + 0.95 s
    // after silence. So p = 6.25 and s = 21.25.
    Prediction predicted = new MarkovianPolicy(0.2).predict(Problems.ageAlone(1)).orElseThrow();

    assertThat(predicted.age()).isCloseTo(0.2 * 6.25 + 0.8 * 21.25, within(1e-6));
  }

  @Test
  void aRateIsAProbability() {
    assertThatThrownBy(() -> new PeriodicPolicy(2)).hasMessageContaining("policy.rate");
    assertThatThrownBy(() -> new MarkovianPolicy(2)).hasMessageContaining("policy.rate");
  }

  @ParameterizedTest
  @CsvSource({"2, - - - 0 - - 0 -", "4, - 0 - 0 - 0 - 0", "7, 0 0 0 0 - 0 0 0"})
  void aPacedPolicyTakesTheRungNearestToWhatIsLeft(int queries, String asked) {
    assertThat(eightSlots(new PacedPolicy(List.of(every(4), every(2), every(1)), 8, queries)))
        .isEqualTo(asked);
  }

  @Test
  void aSolvedLadderRunsFromTheLeastRateToTheMostAndLiesClosestAtTheBudget() {
    // Waiting until age 40 takes 1.25 queries in 39 + 1.25 slots.
    PacedPolicy policy = PacedPolicy.solve(Problems.ageAlone(0.25), Objective.GOE, 100);
    double[] rates = policy.rungs().stream().mapToDouble(PacedPolicy.Rung::rate).toArray();

    assertThat(policy.queriesAllowed()).isEqualTo(25);
    assertThat(rates).hasSize(49).isSorted();
    assertThat(new double[] {rates[0], rates[24], rates[36], rates[48]})
        .containsExactly(new double[] {1.25 / 40.25, 0.25, 0.25 * Math.sqrt(2), 1}, within(1e-9));
  }

  @Test
  void aPacedPolicyCanBeStartedForOneLink() {
    Policy.Controller link = new PacedPolicy(List.of(every(4), every(1)), 8, 4).start(() -> 0);

    // In slot 5, four queries are left for four slots, or else one.
    assertThat(link.pulls(5, 1, 0, 0)).isTrue();
    assertThat(link.pulls(5, 1, 0, 3)).isFalse();
  }
}
