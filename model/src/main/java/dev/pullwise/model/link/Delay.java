package dev.pullwise.model.link;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;

/** The slots that an update spends in the channel, drawn uniformly with both ends included. */
public record Delay(int minSlots, int maxSlots) {
  public static final Delay NONE = new Delay(0, 0);

  public Delay {
    if (minSlots < 0 || minSlots > maxSlots || maxSlots > Limits.DELAY_SLOTS) {
      throw new ModelException(
          "channel.delay_slots",
          "channel.delay_slots runs from "
              + minSlots
              + " to "
              + maxSlots
              + ". Keep min at or under max, and both between 0 and "
              + Limits.DELAY_SLOTS
              + ".");
    }
  }
}
