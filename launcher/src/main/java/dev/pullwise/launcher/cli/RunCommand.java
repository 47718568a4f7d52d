package dev.pullwise.launcher.cli;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.launcher.options.LaunchOptions;
import dev.pullwise.launcher.options.ScenarioOptions;
import dev.pullwise.launcher.run.Launch;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = "Run one policy on three processes.",
    footer = {
      "  pullwise run examples/paper.yaml",
      "  pullwise run examples/paper.yaml --set channel.loss=0.4 --trace --out lossy",
      "  pullwise run examples/live.yaml --metrics-port 9400"
    })
final class RunCommand implements Runnable {
  @Mixin private ScenarioOptions scenario = new ScenarioOptions();
  @Mixin private LaunchOptions options = new LaunchOptions();

  @Override
  public void run() {
    Launch.runAll(
        new Experiment(Experiment.Kind.RUN, scenario.points(List.of(List.of()), base -> List.of())),
        options);
  }
}
