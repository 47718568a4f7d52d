package dev.pullwise.model.rank;

import static dev.pullwise.model.schedule.Slots.mean;
import static dev.pullwise.model.schedule.Slots.sensorsOn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.Table;
import dev.pullwise.model.schedule.Slots;
import dev.pullwise.model.wait.WaitTable;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableScheduleTest {
  private static Slots two() {
    return new Slots(sensorsOn("", ""), 1, mean(1, 1.0, 1.0), 8);
  }

  @Test
  void timersOfAFleetTakeTurns() {
    WaitTable timer = WaitTable.timer(0.25, 3);

    assertThat(two().run(new TableSchedule(List.of(timer, timer)))).isEqualTo("- 0 - 1 - 0 - 1");
  }

  @Test
  void eachLinkAsksFromTheAgeThatItsLevelHas() {
    var table = new WaitTable(Table.pullingFrom(List.of(2, 3)), null);

    assertThat(two().answering(link -> link).run(new TableSchedule(List.of(table, table))))
        .isEqualTo("- 01 - 0 1 0 - 01");
  }
}
