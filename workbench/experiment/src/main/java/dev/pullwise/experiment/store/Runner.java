package dev.pullwise.experiment.store;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.files.WholeFile;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Runs an experiment's points on one engine, and saves each as it ends. */
public record Runner(
    Experiment experiment,
    RunFolder folder,
    Engine engine,
    LiveState live,
    boolean trace,
    BooleanSupplier stopRequested) {
  /** Runs a whole experiment in this process into a new folder, with nobody watching. */
  public static Summary inProcess(Experiment experiment, Path out) {
    RunFolder folder =
        new FolderClaim(out, experiment, new Manifest.RunOptions(false, List.of()), false).folder();
    var metrics = new Metrics(Role.LAUNCHER);
    var live = new LiveState(experiment.runs(folder.indices()), metrics);
    try (var engine = new InProcessEngine(metrics, () -> false)) {
      live.watch(engine);
      new Runner(experiment, folder, engine, live, false, () -> false).run(folder.indices());
    }
    return folder.merge(List.of());
  }

  public void run(List<Integer> indices) {
    for (int index : indices) {
      if (!stopRequested.getAsBoolean()) {
        try (WholeFile traceFile =
            trace ? new WholeFile(folder.pointFile(index, Tables.TRACE)) : null) {
          new PointRun(this, index, traceFile).runAndSave();
        }
      }
    }
  }
}
