package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.internal.budget.Balances;
import dev.pullwise.model.internal.budget.Reserve;
import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.model.schedule.SpendingRules;
import org.apiguardian.api.API;

/**
 * What is left of one link's {@link Share}, in sends. The exported firmware does the same
 * arithmetic.
 */
@API(status = INTERNAL)
public final class PushAllowance implements Allowance {
  private final Share share;
  private final boolean expires;
  private final Balances sends;
  private long earned;
  private boolean earnedOne;
  private boolean opensWindow;

  public PushAllowance(Share share, int runSlots) {
    this.share = share;
    expires = mayRefuse() && share.windowSlots() < runSlots;
    sends =
        new Balances(
            1,
            share.windowSlots(),
            runSlots,
            slots -> (long) share.sends() * slots / share.windowSlots());
  }

  /** Moves to the next slot. */
  public void step() {
    if (mayRefuse()) {
      opensWindow = sends.slotsLeft() == 1;
      sends.step();
      earned += share.sends();
      earnedOne = earned >= share.windowSlots();
      earned -= earnedOne ? share.windowSlots() : 0;
    }
  }

  /** Pays for a send, unless only the reserve for the rest of the window is left. */
  @Override
  public boolean take(int replication, int group) {
    return !mayRefuse()
        || (Reserve.hasRoom(sends.left(0), sends.slotsLeft(), share.reserved(), share.windowSlots())
            && sends.take(0, 1));
  }

  @Override
  public boolean mayRefuse() {
    return share.windowSlots() != SpendingRules.NO_WINDOW;
  }

  @Override
  public double affordable(int replication) {
    return (float) sends.left(0) / (float) sends.slotsLeft();
  }

  @Override
  public double slotsLeft() {
    return sends.slotsLeft();
  }

  @Override
  public boolean expires() {
    return expires;
  }

  /** Whether a timer at the even pace would send in this slot. */
  boolean earnedOne() {
    return earnedOne;
  }

  /** Whether this slot is the first of a window. */
  boolean opensWindow() {
    return opensWindow;
  }

  /** The pace that is still affordable, over the even pace. It is 1 where there is no pace. */
  float paceOverEven() {
    return share.sends() == 0
        ? 1
        : (float) affordable(0) / ((float) share.sends() / (float) share.windowSlots());
  }
}
