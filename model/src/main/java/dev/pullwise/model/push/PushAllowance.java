package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.schedule.SpendingRules;
import org.apiguardian.api.API;

/** What is left of one link's {@link Share}. The exported firmware does the same arithmetic. */
@API(status = INTERNAL)
public final class OwnBudget {
  private final Share share;
  private int runSlotsLeft;
  private int slotsLeft;
  private int sendsLeft;
  private long earned;
  private boolean earnedOne;

  public OwnBudget(Share share, int runSlots) {
    this.share = share;
    runSlotsLeft = runSlots;
  }

  /** Moves to the next slot. A last window that the run cuts short gets its part. */
  public void step() {
    if (isCounted()) {
      if (--slotsLeft <= 0) {
        slotsLeft = Math.max(1, Math.min(share.windowSlots(), runSlotsLeft));
        runSlotsLeft -= slotsLeft;
        sendsLeft = (int) ((long) share.sends() * slotsLeft / share.windowSlots());
      }
      earned += share.sends();
      earnedOne = earned >= share.windowSlots();
      earned -= earnedOne ? share.windowSlots() : 0;
    }
  }

  /** Pays for a send, if that leaves the reserve for the rest of the window. */
  public boolean take() {
    boolean fits =
        !isCounted()
            || (sendsLeft > 0
                && sendsLeft * (long) share.windowSlots() > share.reserved() * (slotsLeft - 1L));
    sendsLeft -= fits ? 1 : 0;
    return fits;
  }

  /** Whether a timer at the even pace would send in this slot. */
  boolean earnedOne() {
    return earnedOne;
  }

  /** The sends a slot that would use up just what is left. */
  float affordable() {
    return (float) sendsLeft / (float) slotsLeft;
  }

  private boolean isCounted() {
    return share.windowSlots() != SpendingRules.NO_WINDOW;
  }
}
