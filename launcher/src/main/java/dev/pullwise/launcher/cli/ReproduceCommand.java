package dev.pullwise.launcher.cli;

import dev.pullwise.launcher.options.LaunchOptions;
import dev.pullwise.launcher.options.Overrides;
import dev.pullwise.launcher.run.Launch;
import dev.pullwise.report.paper.PaperStudy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "reproduce",
    description = "Redo the paper's figures and table, and check its claims.",
    footer = {"  pullwise reproduce", "  pullwise reproduce --in-process --set seed=2"})
final class ReproduceCommand implements Runnable {
  @Mixin private Overrides overrides = new Overrides();
  @Mixin private LaunchOptions options = new LaunchOptions();

  @Override
  public void run() {
    Launch.runAll(PaperStudy.experiment(overrides.parsed()), options);
  }
}
