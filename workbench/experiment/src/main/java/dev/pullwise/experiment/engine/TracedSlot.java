package dev.pullwise.experiment.engine;

import java.util.function.IntSupplier;

/**
 * One slot of one link, as the three roles saw it.
 *
 * @param trueLevel {@link #UNKNOWN} if the sensing agent doesn't trace
 * @param lost whether an update would be lost in this slot, pulled or not
 * @param deliveredSoFar in this slot and all before it
 */
public record TracedSlot(
    int slot,
    int link,
    int trueLevel,
    boolean lost,
    int delaySlots,
    boolean pulled,
    int deliveredSoFar,
    int age,
    int heldLevel) {
  public static final int UNKNOWN = -1;

  /** Takes each role's cells, in the order that an update passes the roles. */
  public static TracedSlot of(
      int slot, int link, IntSupplier sensing, IntSupplier channel, IntSupplier actuation) {
    return new TracedSlot(
        slot,
        link,
        sensing.getAsInt(),
        channel.getAsInt() != 0,
        channel.getAsInt(),
        actuation.getAsInt() != 0,
        actuation.getAsInt(),
        actuation.getAsInt(),
        actuation.getAsInt());
  }

  public boolean dropped() {
    return pulled && lost;
  }
}
