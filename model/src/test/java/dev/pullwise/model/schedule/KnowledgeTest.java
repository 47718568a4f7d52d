package dev.pullwise.model.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class KnowledgeTest {
  private final Knowledge known = new Knowledge(new int[1]);
  private final Scheduler deaf = chosen -> 0;

  @Test
  void waitsFromTheLastQueryUntilItIsAnswered() {
    known.open(3, 7);
    known.asked(0);
    known.open(5, 8);
    assertThat(List.of(known.age(0), known.waitOf(0), known.queries(0), known.hour()))
        .containsExactly(5, 2, 1, 8);
    assertThat(known.reading(0)).isNaN();

    assertThat(known.take(deaf, 0, 3, 2, 21.5)).isTrue();
    assertThat(List.of(known.age(0), known.waitOf(0), known.level(0), known.heldSlot(0)))
        .containsExactly(2, 0, 2, 3);
    assertThat(known.reading(0)).isEqualTo(21.5);
  }

  @Test
  void keepsWhatItHoldsAgainstAnUpdateThatIsNoNewer() {
    known.take(deaf, 0, 3, 2, 21.5);

    assertThat(known.take(deaf, 0, 3, 1, 0)).isFalse();
    assertThat(known.level(0)).isEqualTo(2);
  }
}
