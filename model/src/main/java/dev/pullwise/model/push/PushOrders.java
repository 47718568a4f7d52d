package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * All that one group of pushing sensors is told. It says nothing of the channel's losses, or of any
 * other sensor.
 *
 * @param readings a typical one for each level, for a source that has none of its own
 * @param delaySlots the longest that an update takes
 */
@API(status = INTERNAL)
public record PushOrders(PushRule rule, Share share, List<Double> readings, int delaySlots) {}
