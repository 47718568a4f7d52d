package dev.pullwise.model.internal.slot;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * The state of every link's variables as a slot opens. It travels with the tick as far as the
 * channel.
 */
@API(status = INTERNAL)
public final class TickStates {
  private static final int[] NONE = new int[0];

  private int[] states = NONE;

  /** Empty in a run without variables. The array is that of whoever set it. */
  public int[] get() {
    return states;
  }

  public void set(int[] ofLinks) {
    states = ofLinks;
  }

  public void clear() {
    states = NONE;
  }
}
