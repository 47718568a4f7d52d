package dev.pullwise.experiment;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scenarios from YAML, planned or compared without a process. */
public final class Scenarios {
  private Scenarios() {}

  public static ScenarioFile file(Path folder, String yaml) {
    try {
      Files.writeString(
          folder.resolve("ramp.csv"),
          IntStream.range(0, 2000).mapToObj(slot -> slot / 7 % 3 + "\n").collect(joining()));
      return ScenarioFile.open(
          Files.writeString(
              Files.createTempFile(folder, "scenario", ".yaml"),
              yaml.startsWith("{") || yaml.contains("\n") ? yaml : "{" + yaml + "}"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Plan plan(Path folder, String yaml, String... settings) {
    Scenario scenario =
        file(folder, yaml).read(Stream.of(settings).map(Assignment::parse).toList());
    return new Planner(scenario).plan(scenario.policy().kind());
  }

  /** The results by the policies' names. The policies are parted by commas. */
  public static Map<String, RunResult> compare(
      Path folder, String yaml, String policies, String... settings) {
    var point =
        new GridPoint(
            file(folder, yaml),
            Stream.of(settings).map(Assignment::parse).toList(),
            List.of(),
            Stream.of(policies.split(",", -1)).map(PolicyKind::parse).toList());
    try {
      return Runner.inProcess(
              new Experiment(Experiment.Kind.SWEEP, List.of(point)),
              Files.createTempDirectory(folder, "run"),
              (live, work) -> work.run())
          .merge(List.of())
          .results()
          .stream()
          .collect(toMap(RunResult::policy, result -> result));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
