package dev.pullwise.node;

import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.Status;
import java.util.List;
import java.util.Set;

/**
 * One of the three roles, as {@link AgentServer} serves it. All calls come on the network thread.
 */
public interface Agent {
  Role role();

  Set<Feature> features();

  /** The schedules that it can run by name. Its {@code Welcome} lists them among its features. */
  default List<String> namedSchedules() {
    return List.of();
  }

  /** Whether it knows its side of every slot. A real sensor doesn't, in slots without a query. */
  default boolean traces() {
    return true;
  }

  /**
   * Builds the role's logic for one run. Throws {@link IllegalArgumentException} for a setup that
   * makes no sense.
   */
  Run begin(Setup setup, Session session);

  /** An agent's part in one run. */
  interface Run {
    /**
     * Takes a neighbour's batch, which is reused afterwards. Throws {@link PeerException} to refuse
     * it.
     */
    void onSlot(Role from, Batch batch);

    /** What the role has counted. */
    Traffic traffic();

    void describe(Status.Builder status);

    /** Nothing more can be read right now, or more can be written. A flush follows. */
    default void proceed() {}

    default void onGrant(int slot) {}

    default void onStop() {}

    /** Adds what the role has to report beyond its counts. */
    default void finish(Result.Builder result) {}
  }
}
