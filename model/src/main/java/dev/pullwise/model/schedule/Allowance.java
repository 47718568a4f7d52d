package dev.pullwise.model.schedule;

/**
 * What each replication has left to spend. Every scheduler pays from one, so no policy can
 * overspend.
 */
public interface Allowance {
  /** Pays for a query to a sensor of this group, if that much is left. */
  boolean take(int replication, int group);

  /** What may be spent per slot from here on, so as to use up just what is left. */
  double affordable(int replication);

  /** The slots over which {@link #affordable} reckons. */
  double slotsLeft();

  /** Whether what is left at their end is lost, while the polling goes on. */
  boolean expires();
}
