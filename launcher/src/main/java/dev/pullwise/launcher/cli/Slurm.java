package dev.pullwise.launcher.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.engine.RunFailure;
import dev.pullwise.experiment.engine.sockets.Placement;
import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Submits a sweep's shards as a job array, and a job that merges whatever they have finished. */
record Slurm(LaunchOptions options, List<String> usersOptions) {
  private static final Set<String> NOT_FOR_SHARDS =
      Set.of("--slurm", "--sbatch", "--out", "--resume", "--json");

  /** What {@code --json} prints. */
  private record Submitted(
      int format, String folder, int shards, String arrayJob, String mergeJob) {}

  void submit(Experiment experiment, Path scenario, int shards, boolean resume) {
    Placement placement = options.placement();
    if (placement.metricsPort() != 0 || !placement.attached().isEmpty()) {
      throw new InputException(
          "Shards run side by side, so they cannot share a --metrics-port or an agent. Leave those"
              + " options out.");
    }
    experiment
        .check(Shard.WHOLE.indices(experiment.points().size()))
        .warnings()
        .forEach(options.output::warn);
    sbatch(List.of("--version"), "");
    Path folder = RunFolder.claim(options.out, experiment, resume).path().toAbsolutePath();
    String logs =
        "--output=" + Folders.create(folder.resolve("shards"), "").toString().replace("%", "%%");
    List<String> sweep =
        new ArrayList<>(List.of("sweep", scenario.toAbsolutePath().toString(), "--out=" + folder));
    for (CommandLine.Model.OptionSpec option :
        options.output.command().commandLine().getParseResult().matchedOptionsSet()) {
      if (!NOT_FOR_SHARDS.contains(option.longestName())) {
        option
            .originalStringValues()
            .forEach(value -> sweep.add(option.longestName() + "=" + value));
      }
    }
    String array =
        submit(
            List.of("--job-name=pullwise", logs + "/slurm-%A_%a.log"),
            "--array=1-" + shards,
            command(sweep) + " --shard \"$SLURM_ARRAY_TASK_ID/" + shards + "\"");
    options.output.err().println("Submitted the shards as job " + array + ".");
    String merge =
        submit(
            List.of("--job-name=pullwise-merge", logs + "/slurm-%j-merge.log"),
            "--dependency=afterany:" + array,
            command(List.of("report", folder.toString())));
    options.output.results(
        () -> Json.pretty(new Submitted(Json.FORMAT, folder.toString(), shards, array, merge)),
        () ->
            "Job "
                + array
                + " runs "
                + Text.count(shards, "shard")
                + ", and job "
                + merge
                + " then merges them into "
                + folder
                + ".\n");
  }

  /** The user's options override the defaults, but not the one that the job needs. */
  private String submit(List<String> defaults, String needed, String command) {
    Stream<String> users =
        usersOptions.stream()
            .flatMap(typed -> Stream.of(typed.strip().split("\\s+(?=-)", -1)))
            .flatMap(
                option ->
                    option.matches("-[\\w-]+\\s.*")
                        ? Stream.of(option.split("\\s+", 2))
                        : Stream.of(option));
    String answer =
        sbatch(
            Stream.of(defaults.stream(), users, Stream.of(needed, "--parsable"))
                .flatMap(part -> part)
                .toList(),
            "#!/bin/sh\nexec " + command + "\n");
    return answer
        .lines()
        .filter(line -> line.matches("\\d+(;.*)?"))
        .map(line -> line.replaceFirst(";.*", ""))
        .findFirst()
        .orElseThrow(() -> new RunFailure("sbatch gave no job id: " + Text.printable(answer)));
  }

  private static String command(List<String> arguments) {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(joining(File.pathSeparator));
    return Stream.concat(
            Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                classPath,
                Main.class.getName()),
            arguments.stream())
        .map(Text::shellWord)
        .collect(joining(" "));
  }

  private static String sbatch(List<String> arguments, String script) {
    Process process;
    try {
      process =
          new ProcessBuilder(Stream.concat(Stream.of("sbatch"), arguments.stream()).toList())
              .redirectErrorStream(true)
              .start();
    } catch (IOException e) {
      throw new InputException(
          "--slurm needs sbatch, which is not on the PATH. Run this on the cluster's login node, or"
              + " run each share yourself with --shard.");
    }
    try (InputStream output = process.getInputStream()) {
      try (OutputStream input = process.getOutputStream()) {
        input.write(script.getBytes(UTF_8));
      } catch (IOException refusedBeforeReading) {
        // Its output says why.
      }
      String answer = new String(output.readAllBytes(), UTF_8).strip();
      if (process.onExit().join().exitValue() != 0) {
        throw new RunFailure(
            "sbatch refused the job: "
                + Text.printable(answer)
                + ". Mend the --sbatch options, and add --resume to use the same folder.");
      }
      return answer;
    } catch (IOException e) {
      throw new RunFailure("sbatch gave no answer: " + e.getMessage() + ".");
    }
  }
}
