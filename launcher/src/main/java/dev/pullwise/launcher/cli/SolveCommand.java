package dev.pullwise.launcher.cli;

import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.plan.Planner;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Table;
import dev.pullwise.report.text.TableDrawing;
import dev.pullwise.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "solve",
    description = "Print the table, its threshold forms and its predicted figures.",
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

  @Mixin private Output output = new Output();

  @Override
  public void run() {
    List<Function<Export, String>> forms = exports.stream().map(Export::formOf).toList();
    for (Path file : exports) {
      if (file.toAbsolutePath().normalize().equals(options.path().toAbsolutePath().normalize())) {
        throw new InputException(
            "--export would overwrite the scenario itself. Name another file.");
      }
    }
    Scenario scenario = options.read();
    long start = System.nanoTime();
    Plan plan = new Planner(scenario).plan(scenario.policy().kind());
    double seconds = (System.nanoTime() - start) / 1e9;
    Table table = plan.table();
    if (table == null) {
      throw scenario
          .origin()
          .blame(
              new ModelException(
                  "policy.kind",
                  "policy.kind is "
                      + plan.kind()
                      + ", which follows a schedule and has no table. Use run to see its figures,"
                      + " or pick a kind such as effect-aware."));
    }
    Stream.concat(plan.warnings().stream(), Experiment.ignoredKeys(scenario).stream())
        .forEach(output::warn);
    var export = new Export(plan, table, seconds);
    for (int index = 0; index < exports.size(); index++) {
      Folders.create(exports.get(index).toAbsolutePath().getParent(), "");
      WholeFile.write(exports.get(index), forms.get(index).apply(export));
      output.err().println("Wrote " + exports.get(index) + ".");
    }
    output.results(export::json, () -> new TableDrawing(plan, table).text());
  }
}
