package dev.pullwise.experiment.store;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.files.WholeFile;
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
