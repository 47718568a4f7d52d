package dev.pullwise.model.internal.budget;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.apiguardian.api.API;

/**
 * What some payers have left of a budget that is hard in each window of slots. It counts in whole
 * units, and carries nothing over from one window to the next.
 */
@API(status = INTERNAL)
public final class Balances {
  private final int windowSlots;
  private final IntToLongFunction unitsOver;
  private final long[] left;
  private int slotsAfterWindow;
  private int slotsLeft = 1;

  /**
   * Starts before the first slot.
   *
   * @param unitsOver what each payer gets for a window of so many slots
   */
  public Balances(int payers, int windowSlots, int runSlots, IntToLongFunction unitsOver) {
    this.windowSlots = windowSlots;
    this.unitsOver = unitsOver;
    left = new long[payers];
    slotsAfterWindow = runSlots;
  }

  /** Moves to the next slot. A last window that the run cuts short gets its part. */
  public void step() {
    if (--slotsLeft == 0) {
      slotsLeft = Math.max(1, Math.min(windowSlots, slotsAfterWindow));
      slotsAfterWindow -= slotsLeft;
      Arrays.fill(left, unitsOver.applyAsLong(slotsLeft));
    }
  }

  /** Takes so many units, if the payer has them. */
  public boolean take(int payer, long units) {
    boolean fits = units <= left[payer];
    left[payer] -= fits ? units : 0;
    return fits;
  }

  public long left(int payer) {
    return left[payer];
  }

  /** Of this window, the open slot included. */
  public int slotsLeft() {
    return slotsLeft;
  }
}
