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

  public int level(int index) {
    return levels[index];
  }

  /** NaN where the source has no more to tell than its level. */
  public double reading(int index) {
    return readings[index];
  }

  /** Whether a device gave no answer, so that this update holds nothing. */
  public boolean failed(int index) {
    return readings[index] == NO_ANSWER;
  }

  public boolean anyFailed() {
    return anyFailed;
  }

  @Override
  public void clear() {
    super.clear();
    anyFailed = false;
  }

  public void add(int link, int slot, int level, double reading) {
    add(link, slot);
    levels[size - 1] = level;
    readings[size - 1] = reading;
  }

  /** Answers a query that the device did not. */
  public void addFailure(int link, int slot) {
    add(link, slot, 0, Double.NaN);
    failLast();
  }

  /** Marks the update last added as one that holds nothing. */
  public void failLast() {
    readings[size - 1] = NO_ANSWER;
    anyFailed = true;
  }

  /** Adds an update of this slot for each of the links that {@code from} names. */
  public void addReadings(Messages from, int slot, Referee.Sources sources) {
    int first = size;
    addAll(from, slot);
    for (int at = first; at < size; at++) {
      levels[at] = sources.level(links[at]);
      readings[at] = sources.reading(links[at]);
    }
  }

  public void addUpdates(Updates from) {
    for (int index = 0; index < from.size; index++) {
      add(from.links[index], from.slots[index], from.levels[index], from.readings[index]);
    }
  }

  /** Adds the updates whose link has the wanted number in {@code perLink}. */
  public void addUpdatesWhere(Updates from, int[] perLink, int wanted) {
    makeRoom(from.size);
    int at = size;
    for (int index = 0; index < from.size; index++) {
      int link = from.links[index];
      links[at] = link;
      slots[at] = from.slots[index];
      levels[at] = from.levels[index];
      readings[at] = from.readings[index];
      at += isSame(perLink[link], wanted);
    }
    size = at;
  }

  /** Leaves only the levels, for a receiver that knows of no readings. */
  public void removeReadings() {
    Arrays.fill(readings, 0, size, Double.NaN);
  }

  @Override
  void resize(int length) {
    super.resize(length);
    levels = Arrays.copyOf(levels, length);
    readings = Arrays.copyOf(readings, length);
  }
}
