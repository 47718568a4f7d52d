package dev.pullwise.model.rank;

import dev.pullwise.model.schedule.Scheduler;

/** How much each link wants a query in this slot. */
@FunctionalInterface
public interface Ranking {
  /** It goes before all others. Of two such, the older goes first. */
  double MUST = Double.POSITIVE_INFINITY;

  double NEVER = Double.NEGATIVE_INFINITY;

  /** Against a price, this is the link's weight times its index. */
  double rank(int link, int group);

  /** Called once a slot, before any rank. */
  default void openSlot() {}

  /** As {@link Scheduler#hear}. */
  default void hear(int link, int sampledSlot, int level, double reading) {}
}
