package dev.pullwise.experiment.plan;

import dev.pullwise.model.rank.IndexSchedule;
import org.jspecify.annotations.Nullable;

/**
 * What one sensor's controller runs. Firmware always keeps a window, whatever the scenario's
 * budget.
 *
 * @param plan for a sensor that pushes, one under a hard budget
 * @param index for a poller that paces itself, with a query's cost as {@code costOfAQuery}; else
 *     null
 */
public record Firmware(Plan plan, @Nullable IndexSchedule index, double costOfAQuery) {}
