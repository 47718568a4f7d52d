package dev.pullwise.launcher.cli;

import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.export.Header;
import dev.pullwise.experiment.grid.UnusedKeys;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Capabilities;
import dev.pullwise.experiment.policies.FirmwarePlanner;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.results.Crosscheck;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.WholeFile;
import dev.pullwise.launcher.options.Output;
import dev.pullwise.launcher.options.ScenarioOptions;
import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.report.text.SolveFindings;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "solve",
    description = "Print what the policy does, and its predicted figures.",
    footer = {
      "  pullwise solve examples/paper.yaml",
      "  pullwise solve examples/sticky.yaml --export table.h"
    })
final class SolveCommand implements Runnable {
  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Option(
      names = "--export",
      paramLabel = "FILE",
      description = "Write the table as .json, .csv or .h, by the file's ending. Repeats.")
  private List<Path> exports = new ArrayList<>();

  @Option(
      names = "--sensor",
      paramLabel = "NAME",
      description = "Draw this sensor's table, in a fleet.")
  private @Nullable String sensor;

  @Mixin private Output output = new Output();

  @Override
  public void run() {
    List<Export.Form> forms = exports.stream().map(Export.Form::of).toList();
    for (Path file : exports) {
      if (file.toAbsolutePath().normalize().equals(options.path().toAbsolutePath().normalize())) {
        throw new InputException(
            "--export would overwrite the scenario itself. Name another file.");
      }
    }
    Scenario scenario = options.read();
    int drawn = sensor == null ? -1 : groupNamed(sensor, scenario);
    Export export = solve(scenario);
    List<Written> contents = forms.stream().map(form -> written(export, form)).toList();
    for (int index = 0; index < exports.size(); index++) {
      Path file = exports.get(index);
      Folders.create(file.toAbsolutePath().getParent(), "");
      WholeFile.write(file, contents.get(index).text());
      output.err().println("Wrote " + file + "." + contents.get(index).remark());
    }
    var findings = new SolveFindings(export);
    output.results(
        out -> out.write(export.json()), () -> drawn < 0 ? findings.text() : findings.text(drawn));
  }

  private record Written(String text, String remark) {}

  private static Written written(Export export, Export.Form form) {
    return switch (form) {
      case JSON -> new Written(export.json(), "");
      case CSV -> new Written(export.csv(), "");
      case HEADER -> {
        Header header = Header.of(FirmwarePlanner.plan(export.plan()));
        yield new Written(header.text(), size(header));
      }
    };
  }

  private static String size(Header header) {
    return " Its controller takes "
        + Text.count(header.flashBytes(), "byte")
        + " of flash for tables, and "
        + header.ramBytes()
        + " bytes of RAM.";
  }

  private Export solve(Scenario scenario) {
    PolicyKind kind = scenario.policy().kind();
    PolicyKind solved = scenario.origin().withLocation(new Capabilities(kind)::solvedAs);
    if (solved != kind) {
      output.warn(
          kind
              + " learns as it polls, and has no table. This is what "
              + solved
              + " makes of the same scenario.");
    }
    long cells =
        scenario.sensors().stream()
            .mapToLong(
                each -> (long) each.states().size() * each.source().levels() * each.goe().maxAge())
            .max()
            .orElse(0);
    if (cells > Limits.STATES) {
      output
          .err()
          .println("Solving for " + Text.count(cells, "state") + ". This can take minutes.");
    }
    long start = System.nanoTime();
    var planner = new Planner(scenario);
    Plan plan = planner.plan(solved);
    double seconds = (System.nanoTime() - start) / 1e9;
    if (plan.decision() instanceof Decision.Rule) {
      throw scenario
          .origin()
          .located(
              new ModelException(
                  "policy.kind",
                  "The policy is "
                      + kind
                      + ", which has no table for this scenario. Use run to see its figures, or"
                      + " pick a kind such as effect-aware."));
    }
    Stream.concat(plan.warnings().stream(), UnusedKeys.set(scenario).stream())
        .forEach(output::warn);
    new Crosscheck(planner, plan, List.of(), () -> false).warning().ifPresent(output::warn);
    if (kind == PolicyKind.ON_CHANGE) {
      output.warn(
          "A fixed step keeps no budget: on livelier readings it sends more, and on quieter ones"
              + " less. The firmware of --export FILE.h "
              + (scenario.policy().onChange().delta() == null
                  ? "moves its step to keep the budget."
                  : "stops when the budget is spent."));
    }
    return new Export(
        plan, plan.kind() == PolicyKind.EFFECT_AWARE ? planner.bound() : Map.of(), seconds);
  }

  private static int groupNamed(String name, Scenario scenario) {
    if (!scenario.listsSensors()) {
      throw new InputException(
          "--sensor", "the scenario has no sensors to pick from. Leave the option out.");
    }
    Roster roster = scenario.roster();
    List<String> names = roster.groups().stream().map(Roster.Group::name).toList();
    return names.contains(name)
        ? names.indexOf(name)
        : IntStream.range(0, roster.sensors())
            .filter(each -> roster.nameOf(each).equals(name))
            .map(roster::groupOf)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "--sensor",
                        "no sensor is named "
                            + Text.quote(name)
                            + ". Did you mean "
                            + Text.quote(Text.nearest(name, names))
                            + "?"));
  }
}
