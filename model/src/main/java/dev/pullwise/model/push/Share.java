package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.schedule.SpendingRules;
import org.apiguardian.api.API;

/**
 * The part of the budget that one link keeps by itself, in whole sends, as firmware counts it.
 *
 * @param windowSlots {@link SpendingRules#NO_WINDOW} if nothing is counted
 * @param reserved of a window's sends, those that must be spread evenly over it
 */
@API(status = INTERNAL)
public record Share(int sends, int windowSlots, int reserved) {
  public static final Share UNCOUNTED = new Share(0, SpendingRules.NO_WINDOW, 0);

  public Share {
    if (reserved < 0 || reserved > sends || sends > windowSlots) {
      throw new ModelException(
          "budget",
          "A sensor's share needs from 0 to one send a slot, and no more of them in reserve.");
    }
  }

  /** Keeps this part of the sends in reserve, rounded down. */
  public static Share of(int sends, int windowSlots, double reserve) {
    return new Share(sends, windowSlots, (int) (reserve * sends));
  }
}
