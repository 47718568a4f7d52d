package dev.pullwise.model.link;

import dev.pullwise.model.ModelException;

/**
 * A recorded source.
 *
 * @param readings one for each slot, or none
 */
@SuppressWarnings("ArrayRecordComponent")
public record Replay(Recording levels, double[] readings) {
  public Replay {
    if (readings.length != 0 && readings.length != levels.length()) {
      throw new ModelException(
          "source.replay", "A replay needs a reading in every slot, or in none.");
    }
  }

  public boolean hasReadings() {
    return readings.length > 0;
  }
}
