package dev.pullwise.launcher.cli;

import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Results are never lost or mixed, whatever has happened to their folder. */
class FolderTest extends Runs {
  private static final List<Object> SWEEP =
      List.of(PAPER, "--vary=seed=1,2", set("slots=20", "replications=2"));

  private Call resume(Object... options) {
    return Call.of("sweep", SWEEP, "--resume", "--out", out(), List.of(options));
  }

  @Test
  void resumesOnlyInTheSameManner() throws IOException {
    call("sweep", SWEEP).succeeded();

    assertThat(resume("--in-process", "--trace").refusal()).contains("--trace");
    assertThat(resume("--sensing-agent=127.0.0.1:" + freePort()).refusal())
        .contains("sensing-agent");
  }

  @Test
  void resumingAFinishedSweepChangesNothing() throws IOException {
    call("sweep", SWEEP).succeeded();
    List<List<String>> before =
        List.of(lines("metrics.prom"), lines("processes.json"), lines("summary.json"));

    assertThat(resume().succeeded().err()).contains("2 of 2 points already done");
    assertThat(List.of(lines("metrics.prom"), lines("processes.json"), lines("summary.json")))
        .isEqualTo(before);
  }

  @Test
  void resumingWritesAScenarioThatAFullDiskKeptBack() throws IOException {
    call("sweep", SWEEP).succeeded();
    List<String> scenario = lines("scenario.yaml");
    Files.delete(out().resolve("scenario.yaml"));
    resume("--in-process").succeeded();

    assertThat(lines("scenario.yaml")).isEqualTo(scenario);
  }

  @Test
  void reportRebuildsTheReplications() throws IOException {
    call("run", PAPER).succeeded();
    List<String> replications = lines("replications.csv");
    Files.delete(out().resolve("replications.csv"));
    Call.of("report", out()).succeeded();

    assertThat(lines("replications.csv")).isEqualTo(replications);
  }

  @ParameterizedTest
  @ValueSource(strings = {"experiment.json", "points/1-results.json"})
  void reportNamesAFileThatLacksItsContent(String file) throws IOException {
    call("sweep", SWEEP).succeeded();
    Files.writeString(out().resolve(file), "{\"format\":1}");

    assertThat(Call.of("report", out()).refusal()).contains(file);
  }

  @Test
  void theTimelineOfARareAlarmShowsOne() throws IOException {
    call("run", PAPER.resolveSibling("rare-alarm.yaml")).succeeded();
    JsonNode timeline =
        Pattern.compile("data-chart=\"([^\"]*)\"")
            .matcher(String.join("", lines("report.html")))
            .results()
            .map(
                found ->
                    Call.parse(
                        org.apache.commons.text.StringEscapeUtils.unescapeHtml4(found.group(1))))
            .filter(chart -> !chart.get("spanned").isEmpty())
            .findFirst()
            .orElseThrow();

    assertThat(timeline.at("/spanned/1").asDouble()).isEqualTo(1);
    assertThat(timeline.at("/series/0/marks").valueStream().map(mark -> mark.get(1)).distinct())
        .hasSizeGreaterThan(1);
  }

  private static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
