package dev.pullwise.model.schedule;

import static dev.pullwise.model.schedule.Slots.capped;
import static dev.pullwise.model.schedule.Slots.mean;
import static dev.pullwise.model.schedule.Slots.sensorsOn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.model.fleet.Roster;
import java.util.List;
import org.junit.jupiter.api.Test;

class SpendingRulesTest {
  /** Three links: the first two sensors share one, which costs what the first does. */
  private static final Roster ROSTER = sensorsOn("a", "a", "", "");

  private static final SpendingRules RULES = mean(2, 1.0, 100.0, 3.0, 4.0);

  @Test
  void aRoundPaysForEachLinkOnce() {
    assertThat(RULES.costOfAll(ROSTER)).isEqualTo(8);
    assertThat(mean(1, 2.0).costOfAll(new Roster(List.of(new Roster.Group("s", 3, 1, 2, 0)))))
        .isEqualTo(6);
  }

  @Test
  void theEvenRateIsTheLeastThatTheBudgetAndTheCapAllow() {
    SpendingRules ample = mean(9, 1.0, 100.0, 3.0, 4.0);

    assertThat(RULES.evenRate(ROSTER)).isEqualTo(0.25);
    assertThat(ample.evenRate(ROSTER)).isEqualTo(1);
    assertThat(capped(2, ample).evenRate(ROSTER)).isEqualTo(2.0 / 3);
    assertThat(mean(0, 0.0).evenRate(Roster.ONE)).isEqualTo(1);
  }

  @Test
  void aCapOnLinksCoversTheirSensors() {
    assertThat(capped(3, RULES).sensorsPerSlot(ROSTER)).isEqualTo(4);
    assertThat(RULES.sensorsPerSlot(ROSTER)).isEqualTo(SpendingRules.NO_CAP);
  }

  @Test
  void billsTheLeadersOfTheGivenLinks() {
    int[] queries = {9, 9, 9, 9, 5, 5, 2, 1};

    assertThat(RULES.costOf(ROSTER, queries, 4, 8)).isEqualByComparingTo("15");
  }

  @Test
  void aCountOfQueriesIsHardOnlyIfItCanRunOut() {
    assertThat(SpendingRules.ofQueries(3, 10)).isEqualTo(mean(3, 10.0).withWindow(10));
    assertThat(SpendingRules.ofQueries(10, 10)).isEqualTo(mean(10, 10.0));
  }

  @Test
  void makingABudgetHardKeepsAWindowThatItHas() {
    assertThat(RULES.hardOver(50).windowSlots()).isEqualTo(50);
    assertThat(RULES.withWindow(5).hardOver(50).windowSlots()).isEqualTo(5);
  }

  @Test
  void refusesANegativeCostOrWindowAndACapOfNone() {
    assertThatThrownBy(() -> mean(1, -1.0)).hasMessageContaining("budget.query_cost");
    assertThatThrownBy(() -> RULES.withWindow(-1)).hasMessageContaining("budget.window");
    assertThatThrownBy(() -> capped(0, RULES)).hasMessageContaining("budget.queries_per_slot");
  }
}
