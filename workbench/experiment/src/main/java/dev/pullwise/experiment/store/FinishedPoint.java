package dev.pullwise.experiment.store;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Spending;
import dev.pullwise.experiment.results.charted.ChartData;
import dev.pullwise.files.Json;
import dev.pullwise.files.WholeFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The runs of one grid point, and what is stored of them. */
public final class FinishedPoint {
  private FinishedPoint() {}

  /** Makes the folder of an experiment of one point, from runs that have ended. The first leads. */
  public static RunFolder save(
      Experiment experiment, Path out, List<MeasuredRun> runs, List<ChartData> charts) {
    RunFolder folder =
        new FolderClaim(out, experiment, new Manifest.RunOptions(false, List.of()), false).folder();
    Map<String, Object> varied = experiment.points().get(0).varied();
    List<RunResult> results =
        runs.stream()
            .map(
                run ->
                    run.result(
                        varied,
                        new RunResult.Comparison(
                            runs.get(0).gainOver(run), null, null, run.leadOverPull(runs)),
                        Map.of(),
                        Spending.of(run)))
            .toList();
    save(experiment, folder, 0, runs, new SavedPoint(Json.FORMAT, false, results, charts));
    return folder;
  }

  static void save(
      Experiment experiment,
      RunFolder folder,
      int index,
      List<MeasuredRun> runs,
      SavedPoint point) {
    var tables = new Tables(experiment.survey(), experiment.points().get(index).varied());
    WholeFile.write(folder.pointFile(index, Tables.REPLICATIONS), tables.replications(runs));
    if (experiment.survey().listsSensors()) {
      WholeFile.write(folder.pointFile(index, Tables.SENSORS), tables.sensors(point.results()));
    }
    folder.save(index, point);
  }
}
