package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * The states of a table for push: an age, and a <em>cell</em> for each pair of the level held and
 * the level seen.
 *
 * @param countsWrongSlots whether one more than the slots for which the held level has been wrong
 *     stands in place of the age
 * @param ackSlots how long an ack may take, within which nothing is sent again
 */
@API(status = INTERNAL)
public record PushStates(int levels, boolean countsWrongSlots, int ackSlots) {
  /** In place of the level held, until the first ack. */
  static final int UNKNOWN = -1;

  /** Decides by the state alone. */
  @FunctionalInterface
  interface Choice {
    boolean sends(int age, int cell);
  }

  public int cell(int held, int seen) {
    return held * levels + seen;
  }

  /**
   * A sender that follows the state from its acks. It takes the receiver to hold {@code firstHeld},
   * as if sampled in slot 0. While that is {@link #UNKNOWN}, it sends.
   */
  PushRule.Sender follow(int firstHeld, Choice choice) {
    return new PushRule.Sender() {
      private int held = firstHeld;
      private int sinceSlot;
      private int sentSlot = -ackSlots;

      @Override
      public boolean wants(int slot, int level, double reading) {
        sinceSlot = countsWrongSlots && level == held ? slot : sinceSlot;
        return slot - sentSlot > ackSlots
            && (held == UNKNOWN
                || (slot > sinceSlot && choice.sends(slot - sinceSlot, cell(held, level))));
      }

      @Override
      public void sent(int slot, double reading) {
        sentSlot = slot;
      }

      @Override
      public void acked(int sampledSlot, int level, double reading) {
        held = level;
        sinceSlot = sampledSlot;
      }
    };
  }
}
