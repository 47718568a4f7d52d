package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MetricsIT extends SystemTest {
  private static final Path DASHBOARDS = Call.PROJECT.resolve("dashboards");

  private static final List<String> EVERYTHING =
      set("sensors=[{name: a}, {name: b}]", "truth.alarm.above=0.5", "truth.estimate=true");

  private String prometheus;

  private List<Double> query(String expression) throws IOException {
    JsonNode answer =
        Call.parse(
            Programs.get(
                prometheus + "/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8)));
    return answer.at("/data/result").findValues("value").stream()
        .map(sample -> Double.valueOf(sample.get(1).asText()))
        .toList();
  }

  @Test
  void prometheusFindsTheAgentsAndEndsWithTheTotalsOfTheSummary() throws Exception {
    int port = Programs.freePorts(5);
    Files.writeString(
        programs.path("prometheus.yml"),
        Files.readString(DASHBOARDS.resolve("prometheus.yml")).replace("9400", "" + port));
    Files.copy(DASHBOARDS.resolve("alerts.yml"), programs.path("alerts.yml"));
    prometheus = "http://127.0.0.1:" + (port + 4);
    programs.start(
        Programs.need("prometheus"),
        "--config.file=prometheus.yml",
        "--storage.tsdb.path=data",
        "--web.listen-address=127.0.0.1:" + (port + 4));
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
                    query(
                        "sum by (role) (jvm_gc_collections_total{gc=~\"MarkSweep.*|G1 Old.*\"}) >"
                            + " 0"))
                .hasSize(4));
    for (String expression :
        Call.parse(Files.readString(DASHBOARDS.resolve("grafana.json"))).findValuesAsText("expr")) {
      Programs.eventually(
          () ->
              assertThat(query(expression.replace("$__rate_interval", "1m")))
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
                    assertThat(query("sum(pullwise_" + name + "_total)"))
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
    programs.run(promtool, "check", "config", DASHBOARDS.resolve("prometheus.yml")).succeeded();
    programs.run(promtool, "test", "rules", DASHBOARDS.resolve("alerts_test.yml")).succeeded();
  }

  @Test
  void theDocsListJustWhatIsScraped() throws Exception {
    JsonNode result =
        programs.pullwise("run", PAPER, EVERYTHING, "--json", "--out=run").end().result();
    assertThat(
            names("(?m)^\\| `(\\w+)`", Files.readString(Call.PROJECT.resolve("docs/metrics.md"))))
        .isEqualTo(names("# TYPE (\\w+)", programs.read("run/metrics.prom")));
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
}
