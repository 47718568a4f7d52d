package dev.pullwise.launcher.run;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.engine.sockets.Placement;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.store.FolderClaim;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Resources;
import dev.pullwise.files.Text;
import dev.pullwise.launcher.options.LaunchOptions;
import dev.pullwise.launcher.options.Output;
import dev.pullwise.launcher.options.Shard;
import dev.pullwise.report.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Submits a sweep's shards as a job array, and a job that merges whatever they have finished. */
public final class Slurm {
  private static final Set<String> NOT_FOR_SHARDS =
      Set.of("--slurm", "--sbatch", "--out", "--resume", "--json");

  /** What {@code --json} prints. The jobs are null if nothing was left to run. */
  private record Submitted(
      int format,
      String folder,
      int shards,
      @Nullable String arrayJob,
      @Nullable String mergeJob) {}

  private final LaunchOptions options;
  private final Output output;
  private final Sbatch sbatch;

  public Slurm(LaunchOptions options, List<String> usersOptions) {
    this.options = options;
    output = options.output();
    sbatch = new Sbatch(usersOptions);
  }

  public void submit(Experiment experiment, Path scenario, int shards, boolean resume) {
    Placement placement = options.placement();
    if (placement.metricsPort() != 0 || !placement.attached().isEmpty()) {
      throw new InputException(
          "Shards run side by side, so they cannot share a --metrics-port or an agent. Leave those"
              + " options out.");
    }
    String throttle = sbatch.throttle(shards);
    experiment
        .check(Shard.WHOLE.indices(experiment.points().size()))
        .warnings()
        .forEach(output::warn);
    Sbatch.checkPresent();
    RunFolder folder =
        new FolderClaim(options.out(), experiment, options.runOptions(), resume).folder();
    Path path = folder.path().toAbsolutePath();
    List<Integer> due =
        IntStream.rangeClosed(1, shards)
            .filter(
                shard ->
                    !new Shard(shard, shards)
                        .indices(experiment.points().size()).stream().allMatch(folder::isDone))
            .boxed()
            .toList();
    if (due.isEmpty()) {
      var unused = Report.write(folder, folder.merge(List.of()));
      output.results(
          Json.streamed(new Submitted(Json.FORMAT, path.toString(), 0, null, null)),
          () -> "Every point in " + path + " is already done, so nothing was submitted.\n");
      return;
    }
    Path logs = Folders.create(path.resolve("shards"), "");
    Sbatch.JobId array =
        sbatch.submit(
            "pullwise",
            logs.resolve("slurm-%A_%a.log"),
            List.of(
                "--array="
                    + (due.size() == shards
                        ? "1-" + shards
                        : due.stream().map(String::valueOf).collect(joining(",")))
                    + throttle),
            script(sweep(scenario, path), " --shard \"$SLURM_ARRAY_TASK_ID/" + shards + "\""));
    output.err().println("Submitted the shards as job " + array.number() + ".");
    Sbatch.JobId merge =
        sbatch.submit(
            "pullwise-merge",
            logs.resolve("slurm-%j-merge.log"),
            array.awaiting(),
            script(List.of("report", path.toString()), ""));
    output.results(
        Json.streamed(
            new Submitted(
                Json.FORMAT, path.toString(), due.size(), array.number(), merge.number())),
        () ->
            "Job "
                + array.number()
                + " runs "
                + Text.count(due.size(), "shard")
                + ", and job "
                + merge.number()
                + " then merges them into "
                + path
                + ".\n");
  }

  private List<String> sweep(Path scenario, Path folder) {
    List<String> sweep =
        new ArrayList<>(List.of("sweep", scenario.toAbsolutePath().toString(), "--out=" + folder));
    for (CommandLine.Model.OptionSpec option :
        output.command().commandLine().getParseResult().matchedOptionsSet()) {
      if (!NOT_FOR_SHARDS.contains(option.longestName())) {
        option
            .originalStringValues()
            .forEach(value -> sweep.add(option.longestName() + "=" + value));
      }
    }
    return sweep;
  }

  /**
   * A job is the start script itself, with all that it would otherwise take from an environment
   * that Slurm may not pass on.
   */
  private static String script(List<String> arguments, String unquoted) {
    Map<String, String> environment =
        new TreeMap<>(
            Map.of(
                "JAVA_HOME", System.getProperty("java.home"),
                "PULLWISE_JAR",
                    Path.of(System.getProperty("java.class.path")).toAbsolutePath().toString(),
                "PULLWISE_CLASSES", System.getProperty("pullwise.classes", "none"),
                "JAVA_OPTS", requireNonNullElse(System.getenv("JAVA_OPTS"), "")));
    return environment.entrySet().stream()
            .map(
                variable ->
                    "export "
                        + variable.getKey()
                        + "="
                        + Text.shellWord(variable.getValue())
                        + "\n")
            .collect(joining())
        + "set -- "
        + arguments.stream().map(Text::shellWord).collect(joining(" "))
        + unquoted
        + "\n"
        + Resources.text(Slurm.class, "pullwise");
  }
}
