package dev.pullwise.launcher.cli;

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
    new Launch(PaperStudy.experiment(overrides.parsed()), options).runAll();
  }
}
