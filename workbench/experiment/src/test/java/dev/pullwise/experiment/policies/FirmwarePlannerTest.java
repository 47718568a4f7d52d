package dev.pullwise.experiment.policies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.experiment.export.Header;
import dev.pullwise.experiment.plan.Firmware;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirmwarePlannerTest {
  private static final String BASE =
      "source: {levels: 3, transitions: {sticky: 0.9}}, goe: {max_age: 40}, budget: {query_cost: 1,"
          + " per_slot: 0.1}";

  @TempDir Path folder;

  private Firmware firmware(String... settings) {
    return FirmwarePlanner.plan(Scenarios.plan(folder, BASE, settings));
  }

  @ParameterizedTest
  @CsvSource({"0, 3, 2", "0, 2, 1", "3, 3, 3"})
  void takesAnAnswerToBeAsOldAsTheSolverDid(int least, int most, int delay) {
    assertThat(
            Header.of(firmware("channel.delay_slots={min: " + least + ", max: " + most + "}"))
                .text())
        .contains("#define PULLWISE_DELAY_SLOTS " + delay + "UL");
  }

  @Test
  void keepsAWindowEvenUnderAMeanBudget() {
    assertThat(firmware("policy.kind=push").plan().pushes().get(0).share().windowSlots())
        .isEqualTo(1000);
    assertThat(firmware().index()).isNotNull();
    assertThat(firmware("policy.kind=qaoi-aware").index()).isNull();
  }

  @Test
  void refusesAFleetAndAPolicyThatHasNoController() {
    assertThatThrownBy(() -> firmware("sensors=[{name: a, count: 2}]"))
        .hasMessageContaining("controller of one sensor");
    assertThatThrownBy(() -> firmware("policy.kind=max-weight"))
        .hasMessageContainingAll("no meaning for a .h export", "Use one of effect-aware");
  }
}
