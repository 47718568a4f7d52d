package dev.pullwise.model.link;

import dev.pullwise.model.ModelException;
import java.util.stream.IntStream;

/**
 * A recorded number for each slot: a source's levels, or 1 where a channel lost and 0 where not.
 */
public final class Recording {
  private final byte[] slots;

  /** Reads each byte as unsigned. */
  public Recording(byte[] slots) {
    if (slots.length == 0) {
      throw new ModelException("replay", "A recording needs at least one slot.");
    }
    this.slots = slots.clone();
  }

  public int length() {
    return slots.length;
  }

  public int at(int index) {
    return Byte.toUnsignedInt(slots[index]);
  }

  public IntStream stream() {
    return IntStream.range(0, slots.length).map(this::at);
  }

  public byte[] bytes() {
    return slots.clone();
  }
}
