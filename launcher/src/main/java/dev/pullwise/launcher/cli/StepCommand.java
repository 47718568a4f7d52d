package dev.pullwise.launcher.cli;

import dev.pullwise.experiment.engine.RunFailure;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.experiment.step.Lines;
import dev.pullwise.experiment.step.Stepping;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.launcher.options.ScenarioOptions;
import dev.pullwise.launcher.run.Interruption;
import dev.pullwise.report.Report;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "step",
    description = "Let another program choose each slot's queries, over standard input and output.",
    footer = {
      "  printf 'reset\\n"
          + "step 1\\n"
          + "step 0\\n"
          + "' | pullwise step examples/sticky.yaml --set replications=1",
      "",
      "docs/python.md describes the protocol."
    })
final class StepCommand implements Runnable {
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}_.-]{0,39}");

  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Option(
      names = "--binary",
      description = "Send the arrays as raw bytes after each line, which is faster than JSON.")
  private boolean binary;

  @Option(
      names = "--compare",
      description =
          "Run one episode as the policy named own, set it beside the others, and write a report.")
  private boolean compares;

  @Option(
      names = "--policies",
      split = ",",
      paramLabel = "KIND",
      description =
          "With --compare: the others. Default: effect-aware, the timer, and those that compare"
              + " runs.")
  private List<String> policies = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "With --compare: your policy's name, in place of own. Repeat it for several, which run"
              + " one after another.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "With --compare: the run's folder. Default: a new one under runs/.")
  private @Nullable Path out;

  @Override
  public void run() {
    InputException.refuseIf(
        !compares && (out != null || !policies.isEmpty() || !names.isEmpty()),
        "--name, --out and --policies belong to a comparison. Add --compare.");
    if (compares) {
      compare();
      return;
    }
    try {
      new Stepping(linesFrom(System.in), options.read("warm_up=0"), false).serve();
    } catch (Lines.Closed ended) {
      // The other program has closed its end.
    }
  }

  private Lines linesFrom(InputStream in) {
    return new Lines(in, new FileOutputStream(FileDescriptor.out), binary);
  }

  private void compare() {
    var in = new ClosableInput();
    try (var interruption = new Interruption()) {
      interruption.onRequest(in::end);
      compare(linesFrom(in), interruption);
    } catch (Lines.Closed ended) {
      throw new RunFailure(
          "The comparison was stopped before its first step, so there are no results. Send reset,"
              + " and then a step for each slot.");
    }
  }

  private List<String> ownNames() {
    for (String name : names) {
      String named = "A policy is named " + Text.quote(name);
      InputException.refuseIf(
          !NAME.matcher(name).matches(),
          named
              + ". Use up to 40 letters, digits, dots, hyphens and underscores, and start with a"
              + " letter or digit.");
      InputException.refuseIf(
          names.indexOf(name) != names.lastIndexOf(name)
              || PolicyKind.named().stream().anyMatch(kind -> kind.toString().equals(name)),
          named + ", and so is another, built in or yours. Give it a name of its own.");
    }
    return names.isEmpty() ? List.of(PolicyKind.OWN.toString()) : names;
  }

  private void compare(Lines lines, Interruption interruption) {
    List<String> own = ownNames();
    Scenario scenario = options.read();
    Stream<PolicyKind> others =
        policies.isEmpty()
            ? Stream.concat(
                Stream.of(PolicyKind.EFFECT_AWARE, PolicyKind.PERIODIC),
                scenario.comparable().stream())
            : ScenarioOptions.policies(policies).stream();
    List<PolicyKind> kinds = Stream.concat(Stream.of(PolicyKind.OWN), others).distinct().toList();
    var stepping = new Stepping(lines, scenario, true);
    var experiment =
        new Experiment(
            Experiment.Kind.COMPARE,
            List.of(
                options
                    .points(List.of(List.of()), base -> kinds)
                    .get(0)
                    .steppedBy(own.stream().map(stepping::schedule).toList())));
    Set<String> warnings = experiment.check(List.of(0)).warnings();
    RunFolder folder =
        Runner.inProcess(
            experiment,
            out,
            () -> interruption.requested() || stepping.hasStopped(),
            (live, work) -> {
              stepping.greet(experiment.planner(0).plan(PolicyKind.OWN), warnings);
              work.run();
            });
    Summary summary = folder.merge(List.of());
    String findings = Report.write(folder, summary);
    try {
      lines.say(
          Map.of("summary", summary, "findings", findings, "folder", folder.path().toString()));
    } catch (Lines.Closed ended) {
      // The other program has stopped reading. The results are in the folder.
    }
    if (summary.partial()) {
      throw new RunFailure(
          "The comparison was stopped after "
              + Text.count(
                  summary.results().stream()
                      .filter(result -> own.contains(result.policy()))
                      .mapToLong(result -> result.run().slots())
                      .sum())
              + " of "
              + Text.count((long) scenario.slots() * own.size(), "step")
              + ". Its partial results are in "
              + folder.path()
              + ".");
    }
  }
}
