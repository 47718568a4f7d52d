package dev.pullwise.experiment.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.SensorModel;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TracedSlotTest {
  @TempDir Path folder;

  private static TracedSlot withTrueLevel(int level) {
    return new TracedSlot(
        3, 0, level, false, false, 0, 0, 2, 1, 0, new TracedSlot.Judged(0.5, 0.25, Double.NaN, 2));
  }

  @Test
  void withoutTheTrueLevelOnlyTheReadingsAreScored() {
    SensorModel model = Scenarios.plan(folder, "truth: {}").models().get(0);
    TracedSlot untraced = withTrueLevel(TracedSlot.UNKNOWN);

    assertThat(withTrueLevel(0).score(Measure.AOII, model)).isEqualTo(2);
    assertThat(untraced.score(Measure.AOII, model)).isNaN();
    assertThat(untraced.score(Measure.WRONG, model)).isNaN();
    assertThat(untraced.score(Measure.ERROR, model)).isEqualTo(0.25);
  }
}
