package dev.pullwise.experiment.results;

import dev.pullwise.experiment.grid.Experiment;
import java.util.List;
import java.util.Map;

/**
 * What {@code --json} prints.
 *
 * @param partial whether any result is missing or was cut short
 * @param missing the grid points that have no results
 */
public record Summary(
    int format,
    String version,
    Experiment.Kind command,
    boolean partial,
    List<Map<String, Object>> missing,
    List<Agent> processes,
    List<RunResult> results) {
  /** A process that took part. */
  public record Agent(String role, long pid) {}
}
