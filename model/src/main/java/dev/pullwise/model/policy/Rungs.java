package dev.pullwise.model.policy;

import dev.pullwise.model.Outlook;
import java.util.List;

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
    int rung = from;
    while (rung + 1 < rates.length && affordable > boundaryAbove(rung, level, slotsLeft)) {
      rung++;
    }
    while (rung > 0 && affordable <= boundaryAbove(rung - 1, level, slotsLeft)) {
      rung--;
    }
    return rung;
  }

  private double boundaryAbove(int rung, int level, double slotsLeft) {
    return (expectedRate(rung, level, slotsLeft) + expectedRate(rung + 1, level, slotsLeft)) / 2;
  }

  private double expectedRate(int rung, int level, double slotsLeft) {
    return rates[rung]
        + (outlooks.isEmpty() ? 0 : outlooks.get(rung).get(level).extraRate(slotsLeft));
  }
}
