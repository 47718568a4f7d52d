package dev.pullwise.experiment.engine;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.node.metrics.Count;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CountsTest {
  @Test
  void failsARunWhoseUpdatesAreNotAccountedFor() {
    var counts = new Counts();
    Stream.of(
            Count.QUERIES_SENT,
            Count.QUERIES_FORWARDED,
            Count.QUERIES_RECEIVED,
            Count.UPDATES_SENT,
            Count.UPDATES_CARRIED)
        .forEach(count -> counts.add(count, 5));
    counts.add(Count.UPDATES_DROPPED, 4);
    assertThatThrownBy(counts::audit)
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("updates_carried is 5");
  }
}
