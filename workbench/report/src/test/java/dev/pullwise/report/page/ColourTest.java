package dev.pullwise.report.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ColourTest {
  @Test
  void policiesWithNamesOfTheirOwnTakeTheColoursThatAreFree() {
    List<String> all = List.of("ppo", "dqn", "on-change", "periodic");

    assertThat(all.stream().map(policy -> Chart.colourOf(policy, all)))
        .containsExactly(11, 9, 10, 1);
  }
}
