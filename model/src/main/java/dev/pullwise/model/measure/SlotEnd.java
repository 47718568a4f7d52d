package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** One link at the end of a slot, as a measure sees it. */
@API(status = INTERNAL)
public interface SlotEnd {
  /** Of the update held. It is 1 for one that was sampled in this slot. */
  int age();

  /** The level held. */
  int level();

  int trueLevel();

  /** The sensor's place in its scenario. */
  int group();

  /** That of the sensor's variables as the slot opened. */
  int state();

  /** Whether a message was paid for in this slot: a query, or under push an update. */
  boolean pulled();

  /** Whether an update arrived in this slot. */
  boolean delivered();

  /** The true reading. */
  double truth();

  /** The reading held. */
  double held();

  /** The best guess of the reading. NaN in a run that keeps none. */
  double estimate();

  /** The slots in a row, this one included, in which the level held was not the true one. */
  int wrongSlots();

  /** The sensor's error formula and its alarm. */
  Truth rules();

  /** NaN for the referee, since only the receiver has the formula. */
  default double goe() {
    return Double.NaN;
  }

  default double ngoe() {
    return Double.NaN;
  }
}
