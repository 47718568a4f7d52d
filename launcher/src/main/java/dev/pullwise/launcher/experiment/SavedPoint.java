package dev.pullwise.launcher.experiment;

import java.util.List;

/**
 * A grid point's file in a run's folder.
 *
 * @param details one for each result, or none at a sweep's later points
 */
public record SavedPoint(
    int format, boolean partial, List<RunResult> results, List<Details> details) {}
