package dev.pullwise.launcher.options;

import dev.pullwise.scenario.keys.Assignment;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --set} option. */
public final class Overrides {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Set a scenario key, with the value in YAML. Repeats.")
  private List<String> typed = new ArrayList<>();

  public List<Assignment> parsed() {
    return typed.stream().map(Assignment::parse).toList();
  }
}
