package dev.pullwise.model.internal.slot;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * All that one role hands the next in one slot. A role fills the same batch again in the next slot,
 * because an object for each message would cost more than all else in a slot.
 */
@API(status = INTERNAL)
public final class Batch {
  /** The tick of the batch that follows the last slot. */
  public static final int CLOSING = 0;

  private final Messages queries = new Messages();
  private final Messages acks = new Messages();
  private final Updates updates = new Updates();
  private final Messages pushed = new Messages();
  private final TickTruth truth = new TickTruth();
  private final TickStates states = new TickStates();
  private int tick;
  private int ticksMissing;

  /** Empties the batch for another slot. */
  public Batch reset(int slot) {
    setTick(slot, 0);
    queries.clear();
    acks.clear();
    updates.clear();
    pushed.clear();
    truth.clear();
    states.clear();
    return this;
  }

  public void setTick(int slot, int missing) {
    tick = slot;
    ticksMissing = missing;
  }

  public int tick() {
    return tick;
  }

  /** By the wall clock: how many ticks had not come back when the slot before this one ended. */
  public int ticksMissing() {
    return ticksMissing;
  }

  public boolean isClosing() {
    return tick == CLOSING;
  }

  /** In rising order of link. */
  public Messages queries() {
    return queries;
  }

  /** Each names the slot of the update that it answers. */
  public Messages acks() {
    return acks;
  }

  public Updates updates() {
    return updates;
  }

  /** The links that sent unasked in this slot, whatever became of their updates. */
  public Messages pushed() {
    return pushed;
  }

  public TickTruth truth() {
    return truth;
  }

  public TickStates states() {
    return states;
  }
}
