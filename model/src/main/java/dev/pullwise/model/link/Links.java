package dev.pullwise.model.link;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;

/**
 * The links that one role object serves. It numbers them from 0, and link 0 is replication {@code
 * firstReplication}.
 */
public record Links(long seed, int firstReplication, int count) {
  public Links {
    if (count < 1 || count > Limits.REPLICATIONS) {
      throw new ModelException(
          "replications",
          "replications is " + count + ". Write from 1 to " + Limits.REPLICATIONS + ".");
    }
  }

  /** The same links, each the one sensor of its replication. */
  FleetLinks alone() {
    return new FleetLinks(seed, firstReplication, count, Roster.ONE);
  }
}
