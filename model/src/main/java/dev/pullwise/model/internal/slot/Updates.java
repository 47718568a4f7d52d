package dev.pullwise.model.internal.slot;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.measure.Referee;
import java.util.Arrays;
import org.apiguardian.api.API;

/** A slot's updates. The slot that each one names is that in which its level was read. */
@API(status = INTERNAL)
public final class Updates extends Messages {
  /** Stands in the place of the reading of an update that failed. */
  private static final double NO_ANSWER = Double.NEGATIVE_INFINITY;

  private int[] levels = new int[links.length];
  private double[] readings = new double[links.length];
  private boolean anyFailed;

  /**
   * False while no update has a reading. Most sources have none, and the array is then left alone.
   */
  private boolean anyReading;

  public int level(int index) {
    return levels[index];
  }

  /** NaN where the source has no more to tell than its level. */
  public double reading(int index) {
    return anyReading ? readings[index] : Double.NaN;
  }

  /** Whether a device gave no answer, so that this update holds nothing. */
  public boolean failed(int index) {
    return reading(index) == NO_ANSWER;
  }

  public boolean anyFailed() {
    return anyFailed;
  }

  @Override
  public void clear() {
    super.clear();
    anyFailed = false;
    anyReading = false;
  }

  public void add(int link, int slot, int level, double reading) {
    add(link, slot);
    levels[size - 1] = level;
    if (anyReading || !Double.isNaN(reading)) {
      keepReadings();
      readings[size - 1] = reading;
    }
  }

  /** Answers a query that the device did not. */
  public void addFailure(int link, int slot) {
    add(link, slot, 0, Double.NaN);
    failLast();
  }

  /** Marks the update last added as one that holds nothing. */
  public void failLast() {
    keepReadings();
    readings[size - 1] = NO_ANSWER;
    anyFailed = true;
  }

  /** Adds an update of this slot for each of the links that {@code from} names. */
  public void addReadings(Messages from, int slot, Referee.Sources sources, boolean withReadings) {
    int first = size;
    addAll(from, slot);
    for (int at = first; at < size; at++) {
      levels[at] = sources.level(links[at]);
    }
    if (withReadings || anyReading) {
      keepReadings();
      for (int at = first; at < size; at++) {
        readings[at] = sources.reading(links[at]);
      }
    }
  }

  public void addUpdates(Updates from) {
    for (int index = 0; index < from.size; index++) {
      add(from.links[index], from.slots[index], from.levels[index], from.reading(index));
    }
  }

  /**
   * Sorts one slot's updates by their link's entry in {@code delayOrLost}. Those with 0 are added
   * here, and those with a negative one to {@code lost}.
   */
  public void addPassing(Updates from, int slot, int[] delayOrLost, Messages lost) {
    makeRoom(from.size);
    lost.makeRoom(from.size);
    int at = size;
    int lostAt = lost.size;
    // Every update is written to both lists, and only the right list grows. The processor would
    // mispredict a branch here.
    for (int index = 0; index < from.size; index++) {
      int link = from.links[index];
      int fate = delayOrLost[link];
      links[at] = link;
      levels[at] = from.levels[index];
      lost.links[lostAt] = link;
      at += isSame(fate, 0);
      lostAt += fate >>> 31;
    }
    if (from.anyReading || anyReading) {
      keepReadings();
      for (int index = 0, kept = size; kept < at; index++) {
        readings[kept] = from.reading(index);
        kept += isSame(delayOrLost[from.links[index]], 0);
      }
    }
    Arrays.fill(slots, size, at, slot);
    Arrays.fill(lost.slots, lost.size, lostAt, slot);
    size = at;
    lost.size = lostAt;
  }

  /** Leaves only the levels, for a receiver that knows of no readings. */
  public void removeReadings() {
    anyReading = false;
  }

  private void keepReadings() {
    if (!anyReading) {
      Arrays.fill(readings, 0, size, Double.NaN);
      anyReading = true;
    }
  }

  @Override
  void resize(int length) {
    super.resize(length);
    levels = Arrays.copyOf(levels, length);
    readings = Arrays.copyOf(readings, length);
  }
}
