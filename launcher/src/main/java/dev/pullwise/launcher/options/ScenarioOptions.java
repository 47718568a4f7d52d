package dev.pullwise.launcher.options;

import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.PolicyKind;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A scenario's file, and what the command line changes in it. */
public final class ScenarioOptions {
  @Parameters(index = "0", paramLabel = "SCENARIO", description = "A scenario in YAML or JSON.")
  private Path path = Path.of("");

  @Mixin private Overrides overrides = new Overrides();

  public Path path() {
    return path;
  }

  /** With some more assignments after the user's. */
  public Scenario read(String... fixed) {
    return ScenarioFile.open(path)
        .read(
            Stream.concat(overrides.parsed().stream(), Stream.of(fixed).map(Assignment::parse))
                .toList());
  }

  /** A point for each set of varied values. With no policies, each runs its scenario's own. */
  public List<GridPoint> points(
      List<List<Assignment>> grid, Function<Supplier<Scenario>, List<PolicyKind>> policies) {
    ScenarioFile file = ScenarioFile.open(path);
    List<Assignment> fixed = overrides.parsed();
    List<PolicyKind> kinds = policies.apply(() -> file.read(fixed));
    return grid.stream().map(varied -> new GridPoint(file, fixed, varied, kinds)).toList();
  }

  public static List<PolicyKind> policies(List<String> names) {
    return names.stream().map(PolicyKind::parse).distinct().toList();
  }
}
