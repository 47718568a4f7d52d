package dev.pullwise.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.model.measure.Measure;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedLinkTest {
  private static final String FLEET =
      "slots: 2000, replications: 4, source: {levels: 5, transitions: {walk: 0.05}}, policy:"
          + " {minimize: error}, budget: {query_cost: 1, per_slot: 0.2, window: 500}, sensors:"
          + " [{name: a, link: x}, {name: alone}, {name: b, link: x, count: 2, channel: {loss: 0.4,"
          + " delay_slots: {min: 0, max: 2}}}]";

  @TempDir Path folder;

  @Test
  void oneQueryServesALinkAtOneCostAndWithOneFate() {
    assertThat(
            Scenarios.compare(
                    folder,
                    FLEET,
                    "effect-aware,adaptive,on-change,periodic,binomial,oldest-first,max-weight")
                .values())
        .allSatisfy(
            result -> {
              List<Map<String, Long>> messages =
                  result.sensors().stream().map(RunResult.SensorResult::messages).toList();
              String paid = result.pushes() ? "updates_pushed" : "queries_sent";

              assertThat(messages.get(0))
                  .as(result.policy())
                  .isEqualTo(messages.get(2))
                  .isEqualTo(messages.get(3));
              assertThat(messages.get(0).get("updates_dropped"))
                  .isCloseTo((long) (0.4 * messages.get(0).get(paid)), withinPercentage(20));
              assertThat(result.paid())
                  .isEqualTo(messages.get(0).get(paid) + messages.get(1).get(paid))
                  .isEqualTo((long) result.budget().spent())
                  .isBetween(1400L, 1600L);
              assertThat(result.measured(Measure.QUERY_RATE).mean())
                  .isCloseTo(result.paid() / 8000.0, within(1e-9));
              assertThat(result.figures().predicted()).isNull();
            });
  }

  @Test
  void saysSoWhenTwoLinksAreSpeltAlmostAlike() {
    assertThat(Scenarios.plan(folder, FLEET, "sensors.a.link=X", "policy.kind=adaptive").warnings())
        .contains("\"X\" and \"x\" are two links. If you mean one, spell them alike.");
  }

  @Test
  void refusesPushAndSensorsThatDisagree() {
    assertThatThrownBy(() -> Scenarios.plan(folder, FLEET, "policy.kind=push"))
        .hasMessageContaining("Use on-change");
    assertThatThrownBy(() -> Scenarios.plan(folder, FLEET, "sensors.a.channel.loss=0"))
        .hasMessageContainingAll("another channel", "one of them only");
  }
}
