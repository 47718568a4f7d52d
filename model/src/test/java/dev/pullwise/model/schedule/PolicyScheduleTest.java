package dev.pullwise.model.schedule;

import static dev.pullwise.model.schedule.Slots.mean;
import static dev.pullwise.model.schedule.Slots.sensorsOn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.policy.PeriodicPolicy;
import org.junit.jupiter.api.Test;

class PolicyScheduleTest {
  private static final Schedule EVERY_OTHER_SLOT = new PolicySchedule(new PeriodicPolicy(0.5));

  @Test
  void asksAsThePolicyWantsUntilAHardBudgetIsSpent() {
    assertThat(new Slots(Roster.ONE, 2, mean(0.25, 1.0), 8).run(EVERY_OTHER_SLOT))
        .isEqualTo("- 01 - 01 - 01 - 01");
    assertThat(new Slots(Roster.ONE, 2, mean(0.25, 1.0).withWindow(8), 8).run(EVERY_OTHER_SLOT))
        .isEqualTo("- 01 - 01 - - - -");
  }

  @Test
  void refusesAFleet() {
    assertThatThrownBy(
            () -> new Slots(sensorsOn("", ""), 1, mean(1, 1.0, 1.0), 1).run(EVERY_OTHER_SLOT))
        .hasMessageContaining("no fleet");
  }
}
