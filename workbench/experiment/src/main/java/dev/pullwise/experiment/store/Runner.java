package dev.pullwise.experiment.store;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.files.WholeFile;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs an experiment's points on one engine, and saves each as it ends. */
public record Runner(
    Experiment experiment,
    RunFolder folder,
    Engine engine,
    LiveState live,
    boolean trace,
    BooleanSupplier stopRequested) {
  /**
   * Runs a whole experiment in this process into a new folder. The watcher is to run the work that
   * it is given.
   */
  public static RunFolder inProcess(
      Experiment experiment, @Nullable Path out, BiConsumer<LiveState, Runnable> watcher) {
    return inProcess(experiment, out, () -> false, watcher);
  }

  /** The same, with partial results once a stop is requested. */
  public static RunFolder inProcess(
      Experiment experiment,
      @Nullable Path out,
      BooleanSupplier stopRequested,
      BiConsumer<LiveState, Runnable> watcher) {
    var claim = new FolderClaim(out, experiment, new Manifest.RunOptions(false, List.of()), false);
    RunFolder folder = claim.folder();
    var metrics = new Metrics(Role.LAUNCHER);
    var live = new LiveState(experiment.runs(folder.indices()));
    try (var engine = new InProcessEngine(metrics, stopRequested)) {
      live.watch(engine);
      watcher.accept(
          live,
          () ->
              new Runner(experiment, folder, engine, live, false, stopRequested)
                  .run(folder.indices()));
    } finally {
      claim.releaseIfUnused();
    }
    return folder;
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
