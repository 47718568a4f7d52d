package dev.pullwise.experiment.engine.sockets;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.wire.Address;
import dev.pullwise.proto.Role;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class ScrapesTest {
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  private String merged(Duration timeout, String path) {
    var agent = new Metrics(Role.SENSING_AGENT);
    agent.add(
        "pullwise_slow",
        "Slow.",
        () -> {
          LockSupport.parkNanos(1_200_000_000);
          return 1;
        });
    try (var endpoint = new HttpEndpoint(Address.loopback(0), agent)) {
      var member =
          new Engine.Member("sensing-agent", 1, "http://" + endpoint.address() + path, "up");
      return Scrapes.merged(new Metrics(Role.LAUNCHER), List.of(member), timeout, warnings::add)
          .join();
    }
  }

  @Test
  void aSlowAgentIsWaitedFor() {
    assertThat(merged(Duration.ofSeconds(30), "/metrics"))
        .contains("pullwise_slow{role=\"sensing-agent\"}")
        .containsOnlyOnce("# TYPE pullwise_build_info");
    assertThat(warnings).isEmpty();
  }

  @Test
  void anAgentThatIsTooSlowIsNamed() {
    assertThat(merged(Duration.ofMillis(100), "/metrics"))
        .contains("role=\"launcher\"")
        .doesNotContain("sensing-agent");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("lacks the sensing-agent", "no answer in 100ms");
  }

  @Test
  void anAgentThatServesSomethingElseIsNamed() {
    assertThat(merged(Duration.ofSeconds(30), "/nothing")).doesNotContain("sensing-agent");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("lacks the sensing-agent", "could not be read");
  }
}
