package dev.pullwise.actuation;

import dev.pullwise.model.link.ActuationRole;
import java.time.Duration;

/**
 * The actuation agent's part of a scenario.
 *
 * @param maxDelaySlots the longest of any link
 * @param slotDuration zero for virtual time
 */
public record ActuationPlan(
    ActuationRole.Orders orders, int maxDelaySlots, Duration slotDuration) {}
