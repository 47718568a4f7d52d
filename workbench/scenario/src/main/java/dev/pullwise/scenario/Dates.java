package dev.pullwise.scenario;

import java.util.List;

/**
 * When the slots of a replayed log were.
 *
 * @param starts pairs of a slot and its time, in seconds since 1970 by the log's clock. Later slots
 *     follow on evenly, up to the next pair.
 */
public record Dates(double slotSeconds, List<List<Long>> starts) {}
