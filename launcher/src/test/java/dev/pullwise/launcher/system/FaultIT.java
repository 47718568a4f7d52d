package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaultIT extends SystemTest {
  private static final List<String> ROLES =
      List.of("sensing-agent", "channel-emulator", "actuation-agent");

  private Programs.Running endless(Object... options) throws IOException {
    // Optimizing compilers in three agents would take both cores from the other tests.
    programs.environment.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    // A build tool may have started this JVM with Ctrl-C ignored, which its children would inherit.
    return programs.start(
        Programs.need("env"),
        "--default-signal=INT",
        Programs.QUICK_JAVA,
        "-jar",
        Programs.JAR,
        "run",
        PAPER,
        "--out=run",
        set("slots=2000000000", "replications=3"),
        List.of(options));
  }

  private static void assertGone(Map<String, JsonNode> agents) {
    // An orphan that nobody has reaped yet has no command any more.
    await()
        .atMost(Duration.ofSeconds(5))
        .until(
            () ->
                agents.values().stream()
                    .noneMatch(
                        agent ->
                            ProcessHandle.of(agent.get("pid").asLong())
                                .flatMap(process -> process.info().command())
                                .isPresent()));
  }

  @ParameterizedTest
  @CsvSource({
    "sensing-agent, KILL, died",
    "channel-emulator, KILL, died",
    "actuation-agent, KILL, died",
    "sensing-agent, STOP, frozen",
    "channel-emulator, STOP, frozen",
    "actuation-agent, STOP, frozen"
  })
  void namesTheRoleAtFaultWithItsSlotAndLog(String role, String signal, String cause)
      throws Exception {
    Programs.Running launcher = endless("--timeout=" + (signal.equals("STOP") ? "4s" : "10m"));
    Map<String, JsonNode> agents = programs.ticking("run");
    programs.signal(signal, agents.get(role).get("pid").asLong());
    Call call = launcher.end();
    assertThat(call.status()).isEqualTo(1);
    String message = call.err().substring(call.err().indexOf("\n\n")).strip();
    assertThat(message)
        .hasLineCount(1)
        .containsPattern("^At slot [1-9]\\d+, the " + role)
        .contains(cause, "run/logs/" + role + ".log");
    assertThat(ROLES.stream().filter(message::contains)).containsExactly(role);
    assertGone(agents);
    String scrape = programs.read("run/metrics.prom");
    assertThat(scrape).contains("pullwise_run_failed{role=\"launcher\"} 1");
    assertThat(ROLES)
        .filteredOn(agent -> !scrape.contains("role=\"" + agent + "\""))
        .containsExactly(role);
  }

  @Test
  void aPauseOfAnyProcessChangesNoResult() throws Exception {
    List<Object> run = List.of("run", PAPER, "--trace", set("slots=30000", "replications=2"));
    Programs.Running launcher = programs.pullwise(run, "--out=run");
    Map<String, JsonNode> agents = programs.ticking("run");
    for (long pid :
        LongStream.concat(
                ROLES.stream().mapToLong(role -> agents.get(role).get("pid").asLong()),
                LongStream.of(launcher.process().pid()))
            .toArray()) {
      programs.signal("STOP", pid);
      await().during(Duration.ofMillis(800)).until(launcher.process()::isAlive);
      programs.signal("CONT", pid);
    }
    launcher.end().succeeded();
    alone(run);
    assertSameAsAlone("run", "trace.csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM", "KILL"})
  void noChildOutlivesTheLauncher(String signal) throws Exception {
    Programs.Running launcher = endless();
    Map<String, JsonNode> agents = programs.ticking("run");
    for (JsonNode agent : signal.equals("KILL") ? List.<JsonNode>of() : agents.values()) {
      // Ctrl-C reaches the whole process group, and so do timeout and scancel.
      programs.signal(signal, agent.get("pid").asLong());
    }
    programs.signal(signal, launcher.process().pid());
    assertGone(agents);
    Call call = launcher.end();
    if (!signal.equals("KILL")) {
      JsonNode summary = Call.parse(programs.read("run/summary.json"));
      assertThat(summary.get("partial").asBoolean()).isTrue();
      assertThat(summary.at("/results/0/slots").asInt()).isBetween(10, 1_999_999_999);
      assertThat(call.out()).contains("Partial");
    }
  }

  @Test
  void aTakenMetricsPortIsOneLine() throws Exception {
    int port = Programs.freePorts(4);
    try (var taken = new ServerSocket(port + 2, 1, InetAddress.getLoopbackAddress())) {
      assertThat(
              programs.pullwise("run", PAPER, "--metrics-port", port, "--out=run").end().refusal())
          .hasLineCount(1)
          .contains(":" + taken.getLocalPort());
      assertThat(programs.path("run")).doesNotExist();
    }
  }

  @Test
  void aFileThatCannotBeFinishedLeavesNoPartBehind() throws Exception {
    Call call =
        programs.run(
            Programs.need("sh"),
            "-c",
            "ulimit -f 1000 && exec \"$@\"",
            "sh",
            Programs.QUICK_JAVA,
            "-jar",
            Programs.JAR,
            "run",
            PAPER,
            "--in-process",
            "--trace",
            "--out=run");
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err()).contains("Cannot write run/trace.csv").doesNotContain("\tat ");
    assertThat(programs.path("run")).isDirectoryNotContaining("regex:.*(trace.csv|part)");
  }

  @Test
  void ctrlCSaysSoWhenAnAgentIsFrozen() throws Exception {
    Programs.Running launcher = endless();
    Map<String, JsonNode> agents = programs.ticking("run");
    programs.signal("STOP", agents.get("sensing-agent").get("pid").asLong());
    programs.signal("INT", launcher.process().pid());
    String err = launcher.end().err();

    assertThat(err.substring(err.indexOf("\n\n"))).containsPattern("At slot \\d+, the \\S+");
    assertGone(agents);
  }

  @Test
  void aLauncherThatWasPausedTooLongBlamesNoAgent() throws Exception {
    Programs.Running agent = programs.pullwise("sensing-agent");
    Programs.Running launcher = endless("--timeout=3s", "--sensing-agent", agent.address());
    programs.ticking("run");
    programs.signal("STOP", launcher.process().pid());
    agent.printed("(in mid-run)");
    programs.signal("CONT", launcher.process().pid());

    assertThat(launcher.end().err()).contains("paused").doesNotContain("died");
  }

  @Test
  void aFailedHandshakeLeavesTheFolderFree() throws Exception {
    try (var sensor = new RogueSensor(2, reply -> reply)) {
      assertThat(
              programs
                  .pullwise("run", PAPER, "--out=alone", "--sensing-agent", sensor.address())
                  .end()
                  .status())
          .isEqualTo(1);
    }

    assertThat(alone("run", PAPER).result().get("partial").asBoolean()).isFalse();
  }

  @Test
  void aFailureIsSaidOnceAndKeepsItsFilesButFreesTheFolder() throws Exception {
    Programs.Running launcher =
        programs.pullwise(
            "compare",
            PAPER,
            set("slots=100000", "slot_duration=10ms"),
            "--linger=1s",
            "--out=alone");
    programs.signal("KILL", programs.ticking("alone").get("sensing-agent").get("pid").asLong());

    assertThat(launcher.end().err())
        .containsOnlyOnce("the sensing-agent died")
        .contains("alone is free for another try", "now in alone/logs.");
    assertThat(programs.read("alone/logs/scenario.yaml")).contains("slots: 100000");
    assertThat(programs.read("alone/logs/processes.json")).contains("sensing-agent");
    assertThat(programs.read("alone/metrics.prom")).contains("pullwise_ticks_total");

    alone("run", PAPER);
    assertThat(programs.read("alone/metrics.prom"))
        .contains("pullwise_run_failed{role=\"launcher\"} 0");
  }
}
