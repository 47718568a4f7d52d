package dev.pullwise.model.wait;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.function.IntToDoubleFunction;
import org.apiguardian.api.API;

/**
 * A channel as the solver sees it: how likely a query is to get through, and how long its answer
 * takes.
 *
 * @param afterSuccess the chance of delivery so many slots after a query that got through
 * @param afterFailure likewise after one that was lost
 * @param bursty whether those chances depend on anything
 * @param exact whether this is all there is to the channel, and no mere summary
 */
public record LinkModel(
    double meanLoss,
    IntToDoubleFunction afterSuccess,
    IntToDoubleFunction afterFailure,
    boolean bursty,
    int minDelaySlots,
    int maxDelaySlots,
    boolean exact) {
  /** Without delay. */
  public static LinkModel independent(double loss) {
    return new LinkModel(loss, slots -> 1 - loss, slots -> 1 - loss, false, 0, 0, true);
  }

  /** The same loss with answers that take so long. A delay that varies is only summed up. */
  public LinkModel delayed(int leastSlots, int mostSlots) {
    return new LinkModel(
        meanLoss,
        afterSuccess,
        afterFailure,
        bursty,
        leastSlots,
        mostSlots,
        exact && leastSlots == mostSlots);
  }

  /**
   * Whether the best table depends on {@code wait}: the slots since the last query that is still
   * unanswered.
   */
  public boolean needsWait() {
    return bursty || maxDelaySlots > 0;
  }

  /** The one delay that a table is solved for: the mean, rounded up. */
  @API(status = INTERNAL)
  public int plannedDelaySlots() {
    return (minDelaySlots + maxDelaySlots + 1) / 2;
  }
}
