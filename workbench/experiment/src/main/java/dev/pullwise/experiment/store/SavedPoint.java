package dev.pullwise.experiment.store;

import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.charted.ChartData;
import java.util.List;

/**
 * A grid point's file in a run's folder.
 *
 * @param details one for each result, or none at a sweep's later points
 */
public record SavedPoint(
    int format, boolean partial, List<RunResult> results, List<ChartData> details) {
  public SavedPoint {
    if (results.isEmpty() || !(details.isEmpty() || details.size() == results.size())) {
      throw new IllegalArgumentException("A point needs results, and details of each or of none.");
    }
  }
}
