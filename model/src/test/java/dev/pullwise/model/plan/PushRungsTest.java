package dev.pullwise.model.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.Source;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.push.Share;
import java.util.List;
import org.junit.jupiter.api.Test;

class PushRungsTest {
  /** On this walk, some tables that send in more states take fewer sends in the long run. */
  @Test
  void theRatesRise() {
    Sensor walk =
        Sensors.of(
            Source.evenlySpaced(Transitions.walk(5, 0.13)), new Loss.Independent(0.25), Delay.NONE);
    var model = new PushModel(SensorModel.of(List.of(walk), Measure.ERROR).get(0).withMaxAge(256));

    assertThat(model.ladder(new Share(12, 300, 0), true).rates()).hasSizeGreaterThan(10).isSorted();
  }
}
