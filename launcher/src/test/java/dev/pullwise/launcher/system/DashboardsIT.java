package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static dev.pullwise.launcher.system.Dashboard.EXPERIMENT;
import static dev.pullwise.launcher.system.Dashboard.POLL;
import static dev.pullwise.launcher.system.Programs.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Holds the panels and the alerts to what happens, through a real Prometheus. */
class DashboardsIT extends SystemTest {
  private Prometheus prometheus;

  @BeforeEach
  void startPrometheus() throws IOException {
    prometheus = new Prometheus(programs);
  }

  /**
   * A timer keeps its budget meanwhile. A solved policy would ask again and again, and overspend.
   */
  @Test
  void aFrozenAgentStallsTheRunAndAKilledOneFailsIt() throws Exception {
    Programs.Running launcher =
        experiment(
            "run",
            PAPER,
            set("policy.kind=periodic", "slots=100000", "slot_duration=10ms"),
            "--out=run");
    long sensing = programs.ticking("run").get("sensing-agent").get("pid").asLong();

    programs.signal("STOP", sensing);
    eventually(() -> assertThat(prometheus.alerts()).containsExactly("PullwiseStalled"));
    assertThat(prometheus.values(EXPERIMENT.query("State"))).containsExactly(3.0);
    assertThat(Programs.get("http://127.0.0.1:" + prometheus.experimentPort + "/"))
        .contains("Stalled in periodic", "The sensing-agent is not answering.");

    programs.signal("KILL", sensing);
    assertThat(launcher.end().status()).isOne();
    awaitNoLauncher();
    eventually(
        () -> assertThat(prometheus.alerts()).containsExactly("PullwiseAgentDown sensing-agent"));
    assertThat(prometheus.values(EXPERIMENT.query("State"))).containsExactly(2.0);
    assertThat(prometheus.by(EXPERIMENT.query("Agents"), "agent"))
        .isEqualTo(Map.of("sensing-agent", 0.0));
  }

  @Test
  void theResultsAndTheAlertAreThoseOfTheLatestCommand() throws Exception {
    Programs.Running compare =
        inProcess(
            "compare",
            PAPER.resolveSibling("sticky.yaml"),
            "--policies=effect-aware,algorithm-1",
            "--out=compare");
    assertPanelsShow(compare, "compare");
    eventually(
        () -> assertThat(prometheus.alerts()).containsExactly("PullwiseOverBudget algorithm-1"));

    Programs.Running sweep =
        inProcess(
            "sweep", PAPER, "--vary=channel.loss=0.1,0.3", "--policies=periodic", "--out=sweep");
    assertPanelsShow(sweep, "sweep");
    assertThat(prometheus.alerts()).isEmpty();
  }

  @Test
  void pollShowsWhichSensorFailsAndThatThePollerHasStopped() throws Exception {
    Files.writeString(
        programs.path("poll.yaml"),
        """
        slot_duration: 100ms
        goe: {max_age: 30}
        sensors:
          - {name: tank, device: {command: [echo, "40"]}}
          - {name: cellar, device: {command: ["false"]}}
        budget:
          quota:
            - {queries: 100, per: 10s}
        """);
    Programs.Running poller =
        programs.pullwise("poll", "poll.yaml", "--out=poll", "--metrics-port", prometheus.pollPort);

    eventually(
        () -> assertThat(prometheus.alerts()).containsExactly("PullwiseSensorFailing cellar"));
    for (String query : POLL.queriesFrom("Now")) {
      eventually(
          () ->
              assertThat(prometheus.values(query))
                  .as(query)
                  .isNotEmpty()
                  .allMatch(Double::isFinite));
    }
    assertThat(prometheus.values(POLL.query("Sensors"))).containsExactly(2.0);
    assertThat(prometheus.values(POLL.query("Failing sensors"))).containsExactly(1.0);
    assertThat(prometheus.values(POLL.query("Stale sensors"))).containsExactly(0.0);
    assertThat(prometheus.values(POLL.query("$sensor"))).containsExactly(40.0);

    assertThat(prometheus.values("count(pullwise_poll_remaining_seconds > 1e9)"))
        .containsExactly(1.0);

    poller.process().destroy();
    eventually(() -> assertThat(prometheus.alerts()).containsExactly("PullwisePollerDown"));
    assertThat(prometheus.values(POLL.query("Poller"))).containsExactly(0.0);
  }

  @Test
  void aPollerThatEndsOnTimeIsNotMissed() throws Exception {
    eventually(() -> assertThat(prometheus.values("up")).isNotEmpty());
    programs
        .pullwise(
            "poll",
            PAPER.resolveSibling("poll.yaml"),
            "--out=poll",
            "--for=8s",
            "--metrics-port",
            prometheus.pollPort)
        .end()
        .succeeded();

    // By then the rules have been evaluated without it.
    eventually(
        () ->
            assertThat(prometheus.values("max_over_time(up{job='pullwise-poll'}[5s])"))
                .containsExactly(0.0));
    assertThat(prometheus.values("last_over_time(pullwise_quota_size[1d])")).isNotEmpty();
    assertThat(prometheus.alerts()).isEmpty();
  }

  private Programs.Running experiment(Object... arguments) throws IOException {
    return programs.pullwise(List.of(arguments), "--metrics-port", prometheus.experimentPort);
  }

  private Programs.Running inProcess(Object... arguments) throws IOException {
    return experiment(List.of(arguments), set("truth={}"), "--in-process", "--linger=5m");
  }

  private void awaitNoLauncher() {
    eventually(() -> assertThat(prometheus.values("pullwise_run_active")).isEmpty());
  }

  /** They have the figures of the summary and no others, also once the command has ended. */
  private void assertPanelsShow(Programs.Running command, String out) throws Exception {
    eventually(() -> assertThat(prometheus.values("pullwise_progress_ratio")).containsExactly(1.0));
    eventually(() -> assertResults(out));
    command.process().destroy();
    command.end();
    awaitNoLauncher();
    assertResults(out);
  }

  private void assertResults(String out) throws IOException {
    JsonNode results = Call.parse(programs.read(out + "/summary.json")).get("results");
    Map<String, Double> used = new HashMap<>();
    for (JsonNode result : results) {
      used.put(
          name(result),
          result.at("/budget/spent").asDouble() / result.at("/budget/allowed").asDouble());
    }
    assertThat(prometheus.by(EXPERIMENT.query("Budget used, by policy"), "policy", "point"))
        .isEqualTo(used);
    Map<String, Map<String, String>> barsByPanel =
        Map.of(
            "Messages sent and allowed",
            Map.of("sent", "/messages/queries_sent", "allowed", "/budget/queries_allowed"),
            "What became of the updates",
            Map.of(
                "updates_sent", "/messages/updates_sent",
                "updates_delivered", "/messages/updates_delivered",
                "updates_dropped", "/messages/updates_dropped"),
            "GoE, by policy",
            Map.of("measured", "/measured/goe/mean", "predicted", "/predicted/goe"),
            "$measure, by policy",
            Map.of("measured", "/measured/error/mean", "predicted", "/predicted/error"));
    for (var panel : barsByPanel.entrySet()) {
      Map<String, Double> bars = new HashMap<>();
      for (JsonNode result : results) {
        panel
            .getValue()
            .forEach(
                (bar, place) -> bars.put(name(result) + " " + bar, result.at(place).asDouble()));
      }
      assertThat(prometheus.by(EXPERIMENT.query(panel.getKey()), "run", "bar", "kind"))
          .as(panel.getKey())
          .isEqualTo(bars);
    }
  }

  private static String name(JsonNode result) {
    JsonNode loss = result.at("/varied/channel.loss");
    return result.get("policy").asText() + (loss.isMissingNode() ? "" : " channel.loss=" + loss);
  }
}
