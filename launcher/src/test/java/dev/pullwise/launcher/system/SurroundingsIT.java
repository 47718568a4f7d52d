package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.launcher.cli.Call;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shell, the JVM's settings and the files that a command starts among. */
class SurroundingsIT extends SystemTest {
  private Call script(Object... arguments) throws Exception {
    programs.environment.putAll(
        Map.of(
            "PULLWISE_JAR",
            Programs.JAR.toString(),
            "PULLWISE_CLASSES",
            "none",
            "JAVA_HOME",
            System.getProperty("java.home")));
    return programs.run(
        Programs.need("sh"),
        Call.PROJECT.resolve("launcher/src/dist/pullwise"),
        List.of(arguments));
  }

  @ParameterizedTest
  @ValueSource(strings = {"JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"})
  void theUsersOwnCollectorServesEveryProcess(String variable) throws Exception {
    programs.environment.put(variable, "-XX:+UseG1GC -XX:TieredStopAtLevel=1");

    assertThat(script("run", PAPER, "--json", set("slots=5")).json().get("processes")).hasSize(3);
  }

  @Test
  void aLocaleThatIsNotInstalledOpensAnyName() throws Exception {
    programs.environment.putAll(Map.of("LANG", "xx_XX.UTF-8", "LC_ALL", "", "LC_CTYPE", ""));
    script("--version").succeeded();
    String commands =
        "name=$(printf 'gr\\303\\266\\303\\237e.yaml') && cp \"$1\" \"$name\" && sh \"$0\" solve"
            + " \"$name\"";

    assertThat(
            programs
                .run(
                    "sh", "-c", commands, Call.PROJECT.resolve("launcher/src/dist/pullwise"), PAPER)
                .succeeded()
                .out())
        .contains("0.4385");
  }

  @Test
  void aFullStandardOutputIsAFailure() throws Exception {
    Programs.assume(Files.exists(Path.of("/dev/full")), "there is no /dev/full");
    Call call =
        programs.run(
            Programs.need("sh"),
            "-c",
            "\"$@\" >/dev/full",
            "sh",
            Programs.QUICK_JAVA,
            "-jar",
            Programs.JAR,
            "solve",
            PAPER,
            "--json");

    assertThat(call.status()).isEqualTo(1);
    assertThat(call.err()).contains("Cannot write to standard output");
  }

  @Test
  void aHundredThousandPointsStartInASmallHeap() throws Exception {
    programs.start(
        Programs.JAVA,
        "-XX:+UseSerialGC",
        "-Xmx256m",
        "-jar",
        Programs.JAR,
        "sweep",
        PAPER,
        "--vary=seed=1:100000:1",
        "--in-process",
        "--out=run",
        set(
            "slots=1",
            "replications=1",
            "source.levels=2",
            "goe.max_age=2",
            "budget.per_slot=0.5"));

    Programs.eventually(() -> assertThat(programs.path("run/points/2-results.json")).exists());
  }

  @Test
  void namesWhatIsWrongWithAKeyAndTakesEd25519() throws Exception {
    for (String name : List.of("one", "other")) {
      programs
          .run(
              Programs.need("openssl"),
              "req",
              "-x509",
              "-newkey",
              "ed25519",
              "-nodes",
              "-keyout",
              name + ".key",
              "-out",
              name + ".pem",
              "-subj",
              "/CN=pullwise",
              "-addext",
              "subjectAltName=IP:127.0.0.1")
          .succeeded();
    }
    Function<String, String> refusal =
        key ->
            Call.of(
                    "sensing-agent",
                    "--tls-cert",
                    programs.path("one.pem"),
                    "--tls-key",
                    programs.path(key))
                .refusal();

    assertThat(refusal.apply("none.key")).contains("no such file").doesNotContain("BEGIN");
    assertThat(refusal.apply("other.key")).contains("is not the key of the certificate");
    programs
        .pullwise(
            "run",
            PAPER,
            set("slots=5"),
            "--tls-ca=one.pem",
            "--sensing-agent",
            programs.pullwise("sensing-agent", "--tls-cert=one.pem", "--tls-key=one.key").address())
        .end()
        .succeeded();
  }

  @Test
  void warnsOfAHostNameThatIsLoopback() throws Exception {
    Files.writeString(programs.path("hosts"), "127.0.1.1 bench.example\n127.0.0.1 localhost\n");
    Programs.Running agent =
        programs.start(
            Programs.QUICK_JAVA,
            "-Djdk.net.hosts.file=hosts",
            "-jar",
            Programs.JAR,
            "sensing-agent",
            "--listen=bench.example:0");

    assertThat(agent.address()).startsWith("127.0.1.1:");
    assertThat(agent.err()).content().contains("no other host can reach");
  }

  /** One Slurm has no second cluster and no small array, so a script answers in its place. */
  @Test
  void sbatchGetsTheThrottleAndTheClusterAndIsQuotedTruly() throws Exception {
    Path sbatch =
        Files.writeString(
            Files.createDirectory(programs.path("bin")).resolve("sbatch"),
            """
            #!/bin/sh
            cat >/dev/null
            echo "$*" >>calls
            case $* in *1-3*) echo 'sbatch: error: Invalid job array specification'; exit 1 ;; esac
            echo '41;far'
            """);
    assertThat(sbatch.toFile().setExecutable(true)).isTrue();
    programs.environment.put(
        "PATH", sbatch.getParent() + File.pathSeparator + System.getenv("PATH"));
    List<Object> sweep = List.of("sweep", PAPER, "--vary=seed=1:3:1", set("slots=5"));
    programs.pullwise(sweep, "--slurm=2", "--sbatch=--array=1-2%1").end().succeeded();

    assertThat(Files.readAllLines(programs.path("calls")))
        .satisfiesExactly(
            version -> assertThat(version).isEqualTo("--version"),
            shards -> assertThat(shards).contains("--array=1-2%1"),
            merge ->
                assertThat(merge)
                    .contains("afterany:41", "--clusters=far")
                    .doesNotContain("--array"));
    assertThat(programs.pullwise(sweep, "--slurm=3").end().err())
        .contains("MaxArraySize")
        .doesNotContain("--sbatch");
    alone(sweep);
    assertThat(
            programs
                .pullwise(sweep, "--slurm=2", "--resume", "--out=alone")
                .end()
                .succeeded()
                .out())
        .contains("nothing was submitted");
  }
}
