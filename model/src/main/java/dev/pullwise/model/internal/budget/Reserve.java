package dev.pullwise.model.internal.budget;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * Keeps enough of a hard budget to go on at a share of the even pace until the window ends.
 * Spending ahead is a bet that the rest of the window will be quiet, and without a reserve a lost
 * bet means silence during the very event that matters.
 *
 * @param rate what is kept for each slot that is left
 * @param slowing the aim is at most what is affordable above that rate, divided by this
 * @param leastTarget with only the reserve left, the aim is this share of what is affordable
 */
@API(status = INTERNAL)
public record Reserve(double rate, double slowing, double leastTarget) {
  /** The share of the even pace that is always kept. */
  public static final double SHARE = 0.85;

  public static final double SLOWING = 0.1;
  public static final double LEAST_TARGET = 0.2;

  /** For a receiver that may spend so much per slot. */
  public static Reserve forPull(double perSlot) {
    return new Reserve(SHARE * perSlot, SLOWING, LEAST_TARGET);
  }

  /**
   * For a sensor that keeps so many sends per slot. As in its firmware, the divisor is a float and
   * the aim may fall to the lowest rung.
   */
  public static Reserve forPush(float rate) {
    return new Reserve(rate, (float) SLOWING, 0);
  }

  /**
   * The rate to aim at. It falls as what is affordable nears the reserve, so that the spare part
   * lasts through a long event.
   */
  public double target(double affordable) {
    return Math.max(leastTarget * affordable, Math.min(affordable, (affordable - rate) / slowing));
  }

  /** The most that this slot may cost: all that lies above the reserve, and the slot's own part. */
  public double room(double affordable, double slotsLeft) {
    return (affordable - rate) * slotsLeft + affordable;
  }

  /**
   * The same limit in whole sends, as firmware keeps it: whether more is left than the window's
   * later slots have in reserve.
   *
   * @param reserved the sends that are kept over a whole window
   */
  public static boolean hasRoom(long sendsLeft, int slotsLeft, int reserved, int windowSlots) {
    return sendsLeft * windowSlots > reserved * (slotsLeft - 1L);
  }
}
