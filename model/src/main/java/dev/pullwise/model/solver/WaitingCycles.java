package dev.pullwise.model.solver;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Scores;
import java.util.Arrays;

/**
 * Follows a table of a {@link WaitingLink} from each kind of delivery to the next, query by query.
 */
final class WaitingCycles {
  private static final double UNREACHED = 1e-18;

  final Cycles cycles;

  private final WaitingLink link;
  private final WaitingCells cells;
  private final Scores scores;

  /** The chance of a query at each age, and that of one that gets through. */
  private final double[] tries;

  private final double[] wins;

  WaitingCycles(WaitingLink link, WaitingCells cells, Scores scores) {
    this.link = link;
    this.cells = cells;
    this.scores = scores;
    cycles = new Cycles(link.firstDelivery().length);
    tries = new double[link.horizon + link.longestWait + 1];
    wins = new double[tries.length];
    for (int start = 0; start < cycles.slots.length; start++) {
      Arrays.fill(tries, 0);
      Arrays.fill(wins, 0);
      firstQuery(start);
      follow(start, start % link.levels);
    }
  }

  private void firstQuery(int start) {
    boolean blind = start >= link.levels;
    double reach = 1;
    for (int age = blind ? link.delay : link.delay + 1; reach > 0; age++) {
      tries[age] = blind ? 1 : reach * cells.chance(link.state(age, start));
      wins[age] = tries[age] * link.afterSuccess[age];
      reach -= tries[age];
    }
  }

  private void follow(int start, int level) {
    WaitingLink.Sums goe = link.sums(scores, Objective.GOE, level);
    WaitingLink.Sums ngoe = link.sums(scores, Objective.NGOE, level);
    int delay = link.delay;
    for (int age = 1; age < tries.length; age++) {
      if (tries[age] < UNREACHED) {
        continue;
      }
      double ended = wins[age];
      double queries = tries[age];
      double laterSlots = 0;
      int state = link.state(age, level);
      int wait = cells.waitAfter(state);
      if (age > link.horizon) {
        // Nothing changes from here on, so the remaining tries are a geometric series.
        double lost = tries[age] - wins[age];
        double chance = link.afterFailure[wait];
        ended += lost;
        queries += lost / chance;
        laterSlots = lost * wait / chance;
        cycles.ages[start] += laterSlots * (age + delay + 0.5 + wait * (2 - chance) / chance / 2);
        deliver(start, age, ended, wait);
      } else {
        double early = cells.earlyChance(state);
        branch(start, age, 1 - early, wait);
        if (early > 0) {
          branch(start, age, early, cells.earlyWait());
        }
      }
      cycles.slots[start] += ended * age + laterSlots;
      cycles.queries[start] += queries;
      cycles.ages[start] += ended * age * (delay + (age + 1) / 2.0);
      // Without delay, the slot of the query that gets through is scored on what it brings.
      double scoredHere = delay == 0 ? queries - ended : queries;
      cycles.goe[start] +=
          ended * (goe.silent()[age + delay] - goe.silent()[delay])
              + laterSlots * scores.goe(link.horizon, level, 0)
              + scoredHere * goe.ofAQuery()[age];
      cycles.ngoe[start] +=
          ended * (ngoe.silent()[age + delay] - ngoe.silent()[delay])
              + laterSlots * scores.ngoe(link.horizon, level, 0)
              + scoredHere * ngoe.ofAQuery()[age];
    }
    for (int brought = 0; delay == 0 && brought < link.levels; brought++) {
      cycles.goe[start] +=
          cycles.next[start][brought] * WaitingLink.queryScore(scores, Objective.GOE, 1, brought);
      cycles.ngoe[start] +=
          cycles.next[start][brought] * WaitingLink.queryScore(scores, Objective.NGOE, 1, brought);
    }
  }

  private void branch(int start, int age, double share, int wait) {
    deliver(start, age, share * wins[age], wait);
    double lost = share * (tries[age] - wins[age]);
    tries[age + wait] += lost;
    wins[age + wait] += lost * link.afterFailure[wait];
  }

  private void deliver(int start, int age, double chance, int wait) {
    double[] law = link.kernel.at(Math.min(age, link.horizon), start % link.levels);
    int offset = wait == link.blindWait ? link.levels : 0;
    for (int level = 0; level < law.length; level++) {
      cycles.next[start][offset + level] += chance * law[level];
    }
  }
}
