package dev.pullwise.model.schedule;

import java.util.OptionalInt;

/**
 * Chooses each slot's queries for the links of one {@link Polling}, and hears of each update. It
 * sees nothing but what it pulled.
 */
public interface Scheduler {
  /**
   * Writes the links to ask in this slot into {@code chosen}, in rising order, and returns how
   * many. Their cost is taken from the allowance.
   */
  int choose(int[] chosen);

  /** Takes an update that is newer than what is held, just before it takes that one's place. */
  default void hear(int link, int sampledSlot, int level, double reading) {}

  /**
   * In how many slots the link would be asked if nothing else changed, looking no further than
   * {@code horizon}. Empty if that can't be told.
   */
  default OptionalInt dueIn(int link, int horizon) {
    return OptionalInt.empty();
  }
}
