package dev.pullwise.model.schedule;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.fleet.FleetLinks;
import org.apiguardian.api.API;

/**
 * What each replication has left to spend. The built-in schedulers and pushing sensors pay for each
 * message here, and send none that is refused. A hard budget or a quota refuses what doesn't fit,
 * while a mean budget refuses nothing and is the policy's to keep. Nothing stops a {@link
 * Scheduler} of your own from choosing a query that it has not paid for.
 */
public interface Allowance {
  /** Pays for a query to a sensor of this group, if that much is left. */
  boolean take(int replication, int group);

  /**
   * Pays for a message on this link, if it may be sent. A shared link pays once, by its leader.
   * Senders call this, so that an allowance can tell the links of a group apart.
   */
  @API(status = INTERNAL)
  default boolean pay(FleetLinks links, int link) {
    // A lone sensor's slot is so short that dividing would show.
    return links.sensors() == 1 ? take(link, 0) : take(link / links.sensors(), links.groupOf(link));
  }

  /** False if it neither counts nor refuses anything, so that a sender may skip the paying. */
  @API(status = INTERNAL)
  default boolean mayRefuse() {
    return true;
  }

  /** What may be spent per slot from here on, so as to use up just what is left. */
  double affordable(int replication);

  /** The slots over which {@link #affordable} reckons. */
  double slotsLeft();

  /** Whether what is left at their end is lost, while the polling goes on. */
  boolean expires();
}
