package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MetricsIT extends SystemTest {
  private static final List<String> EVERYTHING =
      set(
          "measures.late=age > 5",
          "sensors=[{name: a}, {name: b}]",
          "truth.alarm.above=0.5",
          "truth.estimate=true");

  private static final String ONLY_DURING_A_RUN = "# TYPE pullwise_run_info gauge\n";

  @Test
  void prometheusFindsTheAgentsAndEndsWithTheTotalsOfTheSummary() throws Exception {
    var prometheus = new Prometheus(programs);
    int port = prometheus.experimentPort;
    Programs.Running launcher =
        programs.pullwise(
            "run",
            PAPER,
            set(
                "slots=100000",
                "slot_duration=5ms",
                "budget.query_cost=0.1",
                "budget.per_slot=0.07"),
            EVERYTHING,
            "--metrics-port",
            port,
            "--linger=5m",
            "--out=run");
    Map<String, JsonNode> agents = programs.ticking("run");
    assertThat(agents.get("channel-emulator").get("metrics_url").asText())
        .isEqualTo("http://127.0.0.1:" + (port + 2) + "/metrics");
    for (long pid :
        LongStream.concat(
                LongStream.of(launcher.process().pid()),
                agents.values().stream().mapToLong(agent -> agent.get("pid").asLong()))
            .toArray()) {
      programs.run(Programs.JAVA.resolveSibling("jcmd"), pid, "GC.run").succeeded();
    }
    Programs.eventually(
        () ->
            assertThat(
                    prometheus.values(
                        "sum by (role) (jvm_gc_collections_total{gc=~\"MarkSweep.*|G1 Old.*\"}) >"
                            + " 0"))
                .hasSize(4));
    for (String expression : Dashboard.EXPERIMENT.queriesFrom("The live run")) {
      Programs.eventually(
          () ->
              assertThat(prometheus.values(expression))
                  .as(expression)
                  .isNotEmpty()
                  .allMatch(Double::isFinite));
    }
    launcher.process().destroy();
    launcher.end();

    launcher =
        programs.pullwise(
            "run",
            PAPER,
            set("budget.query_cost=0.1", "budget.per_slot=0.07"),
            "--metrics-port",
            port,
            "--linger=5m",
            "--out=second");
    launcher.printed("(Folder)");
    JsonNode result = Call.parse(programs.read("second/summary.json")).at("/results/0");
    Map<String, Double> totals =
        new HashMap<>(
            Map.of(
                "slots",
                100_000.0,
                "cost_spent",
                result.at("/budget/spent").asDouble(),
                "cost_allowed",
                result.at("/budget/allowed").asDouble(),
                "bytes_sent",
                result.at("/wire/bytes").asDouble()));
    result
        .get("messages")
        .properties()
        .forEach(count -> totals.put(count.getKey(), count.getValue().asDouble()));
    totals.forEach(
        (name, total) ->
            Programs.eventually(
                () ->
                    assertThat(prometheus.values("sum(pullwise_" + name + "_total)"))
                        .as(name)
                        .containsExactly(total)));
    launcher.process().destroy();
    launcher.end().succeeded();
  }

  @Test
  void promtoolPassesTheMetricsTheConfigurationAndTheAlerts() throws Exception {
    Path promtool = Programs.need("promtool");
    programs.pullwise("run", PAPER, EVERYTHING, "--out=run").end().succeeded();
    alone("run", PAPER);
    for (String out : List.of("run", "alone")) {
      programs
          .run("sh", "-c", "\"$0\" check metrics < \"$1\"/metrics.prom", promtool, out)
          .succeeded();
    }
    programs
        .run(promtool, "check", "config", Dashboard.FOLDER.resolve("prometheus.yml"))
        .succeeded();
    programs
        .run(promtool, "test", "rules", Dashboard.FOLDER.resolve("alerts_test.yml"))
        .succeeded();
  }

  @Test
  void theDocsListJustWhatIsScraped() throws Exception {
    JsonNode result =
        programs.pullwise("run", PAPER, EVERYTHING, "--json", "--out=run").end().result();
    assertThat(
            names(
                "(?m)^\\| `([a-z]\\w+)`",
                Files.readString(Call.PROJECT.resolve("docs/metrics.md"))))
        .isEqualTo(names("# TYPE (\\w+)", ONLY_DURING_A_RUN + programs.read("run/metrics.prom")));
    alone("run", PAPER, EVERYTHING);
    assertThat(programs.read("alone/metrics.prom"))
        .contains(
            "pullwise_updates_dropped_total{role=\"launcher\"} "
                + result.at("/messages/updates_dropped").asDouble());
  }

  private static List<String> names(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(found -> found.group(1))
        .sorted()
        .toList();
  }

  @Test
  void aResumedSweepHasTheResultsOfAllItsPoints() throws Exception {
    List<Object> sweep = List.of("sweep", PAPER, "--vary=channel.loss=0.1,0.3", set("slots=50"));
    alone(sweep);
    List<String> whole = results();
    Files.delete(programs.path("alone/points/1-results.json"));

    assertThat(alone(sweep, "--resume").err()).contains("1 of 2 points already done");
    assertThat(results()).anyMatch(line -> line.contains("channel.loss=0.1")).isEqualTo(whole);
  }

  private List<String> results() throws Exception {
    return programs
        .read("alone/metrics.prom")
        .lines()
        .filter(line -> line.startsWith("pullwise_result"))
        .toList();
  }
}
