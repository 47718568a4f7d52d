package dev.pullwise.launcher.cli;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.launcher.options.LaunchOptions;
import dev.pullwise.launcher.options.ScenarioOptions;
import dev.pullwise.launcher.run.Launch;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description = "Run several policies on the same luck and the same number of messages.",
    footer = {
      "  pullwise compare examples/paper.yaml",
      "  pullwise compare examples/sticky.yaml --policies effect-aware,algorithm-1"
    })
final class CompareCommand implements Runnable {
  @Mixin private ScenarioOptions scenario = new ScenarioOptions();

  @Option(
      names = "--policies",
      split = ",",
      paramLabel = "KIND",
      completionCandidates = Kinds.class,
      description =
          "Any of ${COMPLETION-CANDIDATES}. Default: the usual ones, and the scenario's own.")
  private List<String> policies = new ArrayList<>();

  @Mixin private LaunchOptions options = new LaunchOptions();

  @Override
  public void run() {
    List<GridPoint> points =
        scenario.points(
            List.of(List.of()),
            base ->
                policies.isEmpty() ? base.get().comparable() : ScenarioOptions.policies(policies));
    Launch.runAll(new Experiment(Experiment.Kind.COMPARE, points), options);
  }

  static final class Kinds implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return PolicyKind.named().stream().map(PolicyKind::toString).iterator();
    }
  }
}
