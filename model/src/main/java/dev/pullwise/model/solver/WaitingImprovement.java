package dev.pullwise.model.solver;

import java.util.Arrays;

/**
 * One pass of policy iteration on a {@link WaitingLink}, back through the ages of each level. Every
 * worth counts from the start of the cycle.
 */
final class WaitingImprovement {
  private final WaitingLink link;
  private final double price;
  private final double gain;

  /** The mean worth of what a query brings, at {@code [blind][age - 1][level]}. */
  private final double[][][] brought;

  /** For a query at each age: its worth if it is lost, and how much more if it gets through. */
  private final double[] ifLost;

  private final double[] margin;
  private double[] silent = new double[0];
  private int level;
  private boolean changed;

  WaitingImprovement(WaitingLink link, double price, double gain, double[] bias) {
    this.link = link;
    this.price = price;
    this.gain = gain;
    brought = new double[bias.length / link.levels][][];
    for (int blind = 0; blind < brought.length; blind++) {
      double[] worth = Arrays.copyOfRange(bias, blind * link.levels, (blind + 1) * link.levels);
      for (int next = 0; link.delay == 0 && next < worth.length; next++) {
        worth[next] += WaitingLink.queryScore(link.scores, link.objective, 1, next);
      }
      brought[blind] = link.kernel.means(worth);
    }
    ifLost = new double[link.horizon + link.longestWait + 1];
    margin = new double[ifLost.length];
  }

  boolean improve(WaitingCells cells) {
    for (level = 0; level < link.levels; level++) {
      silent = link.silentSums(link.scores, link.objective, level);
      chooseLastWait(cells);
      for (int age = link.maxAge - 1; age >= Math.max(1, link.delay); age--) {
        chooseWait(cells, age);
      }
      chooseFirstQuery(cells);
    }
    return changed;
  }

  /** All ages from max_age on share one wait, which is judged at the first of them. */
  private void chooseLastWait(WaitingCells cells) {
    int first = Math.max(link.maxAge, link.delay);
    int state = link.state(first, level);
    int best = cells.waitAfter(state);
    double most = repeated(first, best);
    for (int wait = link.blindWait > 0 ? link.blindWait : link.leastWait;
        wait <= link.longestWaitAt(first);
        wait = WaitingLink.waitAfter(wait)) {
      double worth = repeated(first, wait);
      if (beats(worth, most)) {
        most = worth;
        best = wait;
      }
    }
    changed |= cells.setWait(state, best);
    for (int age = ifLost.length - 1; age >= first; age--) {
      settle(age, best);
    }
  }

  private double repeated(int first, int wait) {
    for (int age = first + ((link.horizon - first) / wait + 1) * wait; age >= first; age -= wait) {
      settle(age, wait);
    }
    return judged(first);
  }

  private void chooseWait(WaitingCells cells, int age) {
    int current = cells.waitAfter(link.state(age, level));
    settle(age, current);
    double most = judged(age);
    int best = current;
    for (int wait : new int[] {link.blindWait, bestSighted(age)}) {
      if (wait > 0) {
        settle(age, wait);
        if (beats(judged(age), most)) {
          most = judged(age);
          best = wait;
        }
      }
    }
    settle(age, best);
    changed |= cells.setWait(link.state(age, level), best);
  }

  /** The inner loop. */
  private int bestSighted(int age) {
    double[] chance = link.afterFailure;
    int longest = link.longestWaitAt(age);
    int best = longest;
    double most = query(age + longest, chance[longest]);
    for (int wait = link.leastWait; wait < longest; wait = WaitingLink.waitAfter(wait)) {
      double worth = ifLost[age + wait] + chance[wait] * margin[age + wait];
      if (worth > most) {
        most = worth;
        best = wait;
      }
    }
    return best;
  }

  private void chooseFirstQuery(WaitingCells cells) {
    double later = query(link.maxAge, link.afterSuccess[link.maxAge]);
    for (int age = link.maxAge - 1; age > link.delay; age--) {
      double now = query(age, link.afterSuccess[age]);
      int state = link.state(age, level);
      changed |=
          cells.setChance(
              state, beats(now, later) ? 1 : beats(later, now) ? 0 : cells.chance(state));
      later = cells.chance(state) == 1 ? now : later;
    }
  }

  /** Works out the worth of a query at this age, if the next is to follow it by this wait. */
  private void settle(int age, int wait) {
    double own = WaitingLink.queryScore(link.scores, link.objective, age + 1, level);
    double ifDelivered =
        silent[age + link.delay]
            - silent[link.delay]
            - gain * age
            - price
            + (link.delay > 0 ? own : 0)
            + brought[wait == link.blindWait ? 1 : 0][Math.min(age, link.horizon) - 1][level];
    double chance = link.afterFailure[wait];
    if (age > link.horizon) {
      double perSlot = link.scores.of(link.objective, age, level, 0) - gain;
      ifLost[age] = ifDelivered + (perSlot * wait + own - price) / chance;
    } else {
      ifLost[age] = own - price + query(age + wait, chance);
    }
    margin[age] = ifDelivered - ifLost[age];
  }

  /**
   * Only the choice of a blind query depends on the chance, which is then taken to be that of a
   * first query.
   */
  private double judged(int age) {
    return link.blindWait == 0 ? ifLost[age] : query(age, Math.min(0.99, link.afterSuccess[age]));
  }

  private double query(int age, double chance) {
    return ifLost[age] + chance * margin[age];
  }

  private boolean beats(double worth, double other) {
    return worth - other > PricedProblem.TIE * (link.scale + Math.abs(other) + price);
  }
}
