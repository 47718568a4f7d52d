package dev.pullwise.launcher.cli;

import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.plan.GridPoint;
import dev.pullwise.scenario.PolicyKind;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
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
      description =
          "Any of effect-aware, algorithm-1, qaoi-aware, voi-aware, periodic, binomial, markovian"
              + " and table. Default: all that the scenario allows.")
  private List<String> policies = new ArrayList<>();

  @Mixin private LaunchOptions options = new LaunchOptions();

  @Override
  public void run() {
    List<GridPoint> points =
        scenario.points(
            List.of(List.of()),
            base -> policies.isEmpty() ? all(base.get()) : ScenarioOptions.policies(policies));
    new Launch(new Experiment(Experiment.Kind.COMPARE, points), options).runAll();
  }

  private static List<PolicyKind> all(Scenario scenario) {
    return Arrays.stream(PolicyKind.values())
        .filter(
            kind ->
                kind != PolicyKind.TABLE
                    || scenario.policy().table() != null
                    || scenario.policy().kind() == kind)
        .toList();
  }
}
