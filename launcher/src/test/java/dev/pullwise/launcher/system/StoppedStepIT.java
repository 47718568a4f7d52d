package dev.pullwise.launcher.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A comparison that is stopped keeps the steps that it was given, and says so. */
class StoppedStepIT extends SystemTest {
  private Programs.Running started(String requests) throws IOException {
    Path scenario =
        Files.writeString(
            programs.path("s.yaml"),
            "{slots: 100, replications: 1, truth: {}, channel: {delay_slots: 2}}");
    Programs.Running step = programs.pullwise("step", scenario, "--compare", "--out", "kept");
    step.process().getOutputStream().write(requests.getBytes(UTF_8));
    step.process().getOutputStream().flush();
    return step;
  }

  private void assertKeptThreeSteps(Call call) throws IOException {
    JsonNode summary = Call.parse(programs.read("kept/summary.json"));

    assertThat(call.err()).contains("stopped after 3 of 100 steps", "partial results are in kept");
    assertThat(summary.get("partial").asBoolean()).isTrue();
    assertThat(summary.at("/results/0/slots").asInt()).isEqualTo(3);
    assertThat(summary.at("/results/0/messages/queries_sent").asInt()).isEqualTo(2);
    assertThat(programs.read("kept/report.html")).contains("These results are partial.");
  }

  @Test
  void anEarlyEndOfInputLeavesPartialResults() throws Exception {
    Programs.Running step = started("reset\nstep 1\nstep 0\nstep 1\n");

    step.process().getOutputStream().close();

    Call call = step.end();
    assertKeptThreeSteps(call);
    assertThat(call.out()).contains("\"findings\"");
    assertThat(call.status()).isEqualTo(1);
  }

  @Test
  void aSignalWhileItWaitsForAStepLeavesPartialResults() throws Exception {
    Programs.Running step = started("reset\nstep 1\nstep 0\nstep 1\n");
    step.printed("(\"slot\":3,)");

    programs.signal("TERM", step.process().pid());

    Call call = step.end();
    assertKeptThreeSteps(call);
    assertThat(call.status()).isEqualTo(143);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "reset\n"})
  void withoutAStepItSaysThatThereAreNoResults(String requests) throws Exception {
    Programs.Running step = started(requests);

    step.process().getOutputStream().close();

    Call call = step.end();
    assertThat(call.err()).contains("before its first step");
    assertThat(call.status()).isEqualTo(1);
  }
}
