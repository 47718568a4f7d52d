package dev.pullwise.model.internal.budget;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ReserveTest {
  @Test
  void onlyPullHasAFloorUnderItsAim() {
    assertThat(Reserve.forPull(0.5).target(0.25)).isEqualTo(0.05);
    assertThat(Reserve.forPush(0.425f).target(0.25)).isZero();
  }

  @Property(tries = 100, seed = "8")
  void pushAimsAtWhatFloatArithmeticGivesToTheBit(@ForAll long seed) {
    var random = new Random(seed);
    float reserved = random.nextFloat();
    for (int draw = 0; draw < 50; draw++) {
      float affordable =
          reserved * (draw % 2 == 0 ? 1 + random.nextFloat() / 8 : 3 * random.nextFloat());

      assertThat((float) Reserve.forPush(reserved).target(affordable))
          .isEqualTo(Math.max(0, Math.min(affordable, (affordable - reserved) / 0.1f)));
    }
  }
}
