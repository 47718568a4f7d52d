package dev.pullwise.launcher.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Runs a one-node Slurm of its own, on loopback. */
class SlurmIT extends SystemTest {
  @Test
  void aSweepThroughSlurmGivesTheResultsOfALocalOne() throws Exception {
    startSlurm();
    programs.environment.put("JAVA_OPTS", "-showversion");
    List<Object> sweep =
        List.of(
            "sweep",
            PAPER,
            "--vary",
            "goe.formula=value / age,-age",
            "--vary=seed=1,2",
            "--policies=effect-aware,periodic",
            Call.set("slots=200", "replications=5"));
    JsonNode jobs =
        programs
            .pullwise(
                sweep,
                "--slurm=2",
                "--sbatch=--comment=mine",
                "--sbatch=-t 5",
                "--sbatch=--export=NONE",
                "--out=it's\\ 100%",
                "--json")
            .end()
            .json();
    assertThat(programs.run("scontrol", "show", "job", jobs.get("merge_job").asText()).out())
        .contains("Comment=mine", "TimeLimit=00:05:00");
    await()
        .atMost(Programs.PATIENCE)
        .until(() -> Files.exists(programs.path("it's\\ 100%/report.html")));
    assertThat(
            programs.path("it's\\ 100%/shards/slurm-" + jobs.get("array_job").asText() + "_1.log"))
        .content()
        .as("JAVA_OPTS reach a shard")
        .contains("Runtime Environment");
    alone(sweep);
    assertSameAsAlone("it's\\ 100%", "replications.csv");
    Programs.eventually(
        () -> assertThat(programs.run("squeue", "--noheader").succeeded().out()).isEmpty());
  }

  private void startSlurm() throws Exception {
    Stream.of("munged", "slurmctld", "slurmd", "sbatch").forEach(Programs::need);
    Programs.assume(System.getProperty("user.name").equals("root"), "slurmd needs root");
    programs.run(Programs.need("mungekey"), "--keyfile=" + programs.path("munge.key")).succeeded();
    programs.start(
        Programs.need("munged"),
        "--foreground",
        "--force",
        Stream.of("socket", "key-file", "pid-file", "seed-file")
            .map(
                option ->
                    "--" + option + "=" + programs.path("munge." + option.replace("-file", "")))
            .toList());
    Programs.eventually(() -> assertThat(programs.path("munge.socket")).exists());
    int port = Programs.freePorts(2);
    Path settings =
        Files.writeString(
            programs.path("slurm.conf"),
            """
            ClusterName=test
            SlurmctldHost=localhost(127.0.0.1)
            SlurmctldPort=%2$d
            SlurmdPort=%3$d
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthInfo=socket=%1$s/munge.socket
            StateSaveLocation=%1$s/state
            SlurmdSpoolDir=%1$s/spool
            SlurmctldPidFile=%1$s/slurmctld.pid
            SlurmdPidFile=%1$s/slurmd.pid
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MailProg=/bin/true
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SlurmdParameters=config_overrides
            NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
            PartitionName=all Nodes=localhost Default=YES
            """
                .formatted(programs.path(""), port, port + 1));
    programs.environment.put("SLURM_CONF", settings.toString());
    programs.start(Programs.need("slurmctld"), "-D");
    programs.start(Programs.need("slurmd"), "-D", "-N", "localhost");
    Programs.eventually(
        () ->
            assertThat(programs.run("sinfo", "--noheader", "--format=%t").out())
                .isEqualTo("idle\n"));
  }
}
