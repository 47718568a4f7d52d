package dev.pullwise.launcher.cli;

import dev.pullwise.experiment.grid.Varied;
import dev.pullwise.experiment.results.Overruns;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.launcher.options.Output;
import dev.pullwise.report.Report;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Write report.html again from a run's folder, merging any shards.",
    footer = "  pullwise report runs/20260131-120000-sweep")
final class ReportCommand implements Runnable {
  @Parameters(
      paramLabel = "DIR",
      description = "A folder that run, compare, sweep or reproduce wrote.")
  private Path path = Path.of("");

  @Mixin private Output output = new Output();

  @Override
  public void run() {
    RunFolder folder = RunFolder.open(path);
    Summary summary = folder.merge(List.of());
    String findings = Report.write(folder, summary);
    summary
        .missing()
        .forEach(
            point ->
                output.warn(
                    point.isEmpty()
                        ? "The run did not finish."
                        : "The point " + Varied.label(point) + " is missing."));
    List<Path> lost = folder.lostTables();
    if (!lost.isEmpty()) {
      output.warn(
          Text.some(lost.stream().map(Path::toString).toList())
              + " is gone, and only running again can bring its rows back.");
    }
    Overruns.lead(summary.results()).ifPresent(output::warnBesideJson);
    output.results(
        Json.streamed(summary),
        () -> findings + "\nReport  " + path.resolve(RunFolder.REPORT) + "\n");
  }
}
