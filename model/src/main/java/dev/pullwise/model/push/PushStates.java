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
  /** Decides by the state alone. */
  @FunctionalInterface
  interface Choice {
    boolean sends(int age, int cell);
  }

  public int cell(int held, int seen) {
    return held * levels + seen;
  }

  /**
   * A sender that follows the state from its acks. The receiver starts out holding level 0, as if
   * sampled in slot 0.
   */
  PushRule.Sender follow(Choice choice) {
    return new PushRule.Sender() {
      private int held;
      private int sinceSlot;
      private int sentSlot = -ackSlots;

      @Override
      public boolean wants(int slot, int level, double reading) {
        sinceSlot = countsWrongSlots && level == held ? slot : sinceSlot;
        return slot > sinceSlot
            && slot - sentSlot > ackSlots
            && choice.sends(slot - sinceSlot, cell(held, level));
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
