package dev.pullwise.model.policy;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Outlook;
import dev.pullwise.model.internal.budget.RungChoice;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The pacing rule. Of some ways to spend, it takes the one that is expected to use up just what is
 * left in the slots that are left.
 *
 * @param rates what each spends per slot in the long run, rising
 * @param outlooks for each, how that differs from each level on; empty where no single level tells
 */
@SuppressWarnings("ArrayRecordComponent")
public record Rungs(double[] rates, List<List<Outlook>> outlooks) {
  /**
   * Climbs from the rung last taken, to the one whose expected rate is nearest to what is
   * affordable.
   */
  public int nearest(int from, double affordable, int level, double slotsLeft) {
    return choice().nearest(from, affordable, level, slotsLeft);
  }

  /** The same rule, for a caller that uses it in every slot. */
  @API(status = INTERNAL)
  public RungChoice choice() {
    return new RungChoice(rates.length, this::boundaryAbove);
  }

  private double boundaryAbove(int rung, int level, double slotsLeft) {
    return (expectedRate(rung, level, slotsLeft) + expectedRate(rung + 1, level, slotsLeft)) / 2;
  }

  private double expectedRate(int rung, int level, double slotsLeft) {
    return rates[rung]
        + (outlooks.isEmpty() ? 0 : outlooks.get(rung).get(level).extraRate(slotsLeft));
  }
}
