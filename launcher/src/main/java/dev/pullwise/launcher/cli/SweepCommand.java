package dev.pullwise.launcher.cli;

import static dev.pullwise.files.InputException.refuseIf;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.launcher.options.LaunchOptions;
import dev.pullwise.launcher.options.ScenarioOptions;
import dev.pullwise.launcher.options.Shard;
import dev.pullwise.launcher.run.Launch;
import dev.pullwise.launcher.run.Slurm;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.Grid;
import dev.pullwise.scenario.keys.PolicyKeys;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description = "Run a grid of scenarios.",
    footer = {
      "  pullwise sweep examples/paper.yaml --vary channel.loss=0:0.6:0.1 --policies"
          + " effect-aware,periodic",
      "  pullwise sweep examples/paper.yaml --vary seed=1:64:1 --slurm 8 --sbatch=--time=10 --out"
          + " seeds"
    })
final class SweepCommand implements Runnable {
  @Mixin private ScenarioOptions scenario = new ScenarioOptions();

  @Option(
      names = "--vary",
      required = true,
      paramLabel = "KEY=VALUES",
      description = "A scenario key and its values, as a,b,c or from:to:step. Repeats.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--policies",
      split = ",",
      paramLabel = "KIND",
      description = "The policies to run at each point. Default: the scenario's.")
  private List<String> policies = new ArrayList<>();

  @Option(names = "--resume", description = "Run only the points that --out lacks.")
  private boolean resume;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description = "Run share K of N into a common --out. The report command merges the shares.")
  private @Nullable String shard;

  @Option(
      names = "--slurm",
      paramLabel = "N",
      description = "Submit N shares as a Slurm job array, and a job that merges them.")
  private @Nullable Integer slurm;

  @Option(
      names = "--sbatch",
      paramLabel = "OPTION",
      description = "Pass an option on to sbatch, as in --sbatch=--time=30. Repeats.")
  private List<String> sbatch = new ArrayList<>();

  @Mixin private LaunchOptions options = new LaunchOptions();

  @Override
  public void run() {
    List<PolicyKind> kinds = ScenarioOptions.policies(policies);
    List<List<Assignment>> grid = Grid.parse(varied, Math.max(1, kinds.size()));
    refuseIf(
        !kinds.isEmpty()
            && grid.get(0).stream()
                .anyMatch(assignment -> assignment.key().equals(PolicyKeys.KIND.name())),
        "--policies would undo --vary policy.kind. Keep one of them.");
    refuseIf(
        (resume || shard != null) && options.out() == null,
        "--resume and --shard need to know the sweep's folder. Add --out DIR.");
    refuseIf(
        slurm == null && !sbatch.isEmpty(), "--sbatch has no effect on its own. Add --slurm N.");
    refuseIf(
        slurm != null && (slurm < 1 || shard != null),
        "--slurm makes the shards itself. Give it a number from 1, and leave --shard out.");
    var experiment = new Experiment(Experiment.Kind.SWEEP, scenario.points(grid, base -> kinds));
    if (slurm != null) {
      new Slurm(options, sbatch)
          .submit(experiment, scenario.path(), Math.min(slurm, grid.size()), resume);
    } else {
      new Launch(experiment, options, shard == null ? Shard.WHOLE : Shard.parse(shard))
          .run(resume || shard != null);
    }
  }
}
