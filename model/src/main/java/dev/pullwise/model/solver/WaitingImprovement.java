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

  /**
   * For a query at each age: what it adds to its slot's score, and its worth if it gets through, at
   * {@code [blind][age]}.
   */
  private double[] own = new double[0];

  private final double[][] ifDelivered;

  /**
   * No query at this age or later is worth more than this, which lets the search for a wait stop
   * early.
   */
  private final double[] ceiling;

  private final double bestChance;
  private double perLateSlot;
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
    ifDelivered = new double[brought.length][ifLost.length];
    ceiling = new double[ifLost.length + 1];
    ceiling[ifLost.length] = Double.NEGATIVE_INFINITY;
    bestChance = Arrays.stream(link.afterFailure).max().orElseThrow();
  }

  boolean improve(WaitingCells cells) {
    for (level = 0; level < link.levels; level++) {
      prepareLevel();
      chooseLastWait(cells);
      for (int age = link.maxAge - 1; age >= Math.max(1, link.delay); age--) {
        chooseWait(cells, age);
      }
      chooseFirstQuery(cells);
    }
    return changed;
  }

  private void prepareLevel() {
    WaitingLink.Sums sums = link.sums(link.scores, link.objective, level);
    double[] silent = sums.silent();
    own = sums.ofAQuery();
    perLateSlot = link.scores.of(link.objective, link.horizon, level, 0) - gain;
    for (int blind = 0; blind < brought.length; blind++) {
      for (int age = 1; age < ifLost.length; age++) {
        ifDelivered[blind][age] =
            silent[age + link.delay]
                - silent[link.delay]
                - gain * age
                - price
                + (link.delay > 0 ? own[age] : 0)
                + brought[blind][Math.min(age, link.horizon) - 1][level];
      }
    }
  }

  /** All ages from max_age on share one wait, which is judged at the first of them. */
  private void chooseLastWait(WaitingCells cells) {
    int first = Math.max(link.maxAge, link.delay);
    int state = link.state(first, level);
    int best = cells.waitAfter(state);
    double most = repeated(first, best);
    // Where waiting and asking only cost, a query is worth no more than the best delivery to come.
    boolean bounded = perLateSlot <= 0 && own[first] <= price;
    for (int age = ifLost.length - 1; age >= first; age--) {
      ceiling[age] =
          bounded ? larger(ceiling[age + 1], ifDelivered[0][age]) : Double.POSITIVE_INFINITY;
    }
    for (int wait = link.blindWait > 0 ? link.blindWait : link.leastWait;
        wait <= link.longestWaitAt(first);
        wait = WaitingLink.waitAfter(wait)) {
      double worth =
          bounded && wait != link.blindWait && fallsShort(first, wait, most)
              ? most
              : repeated(first, wait);
      if (beats(worth, most)) {
        most = worth;
        best = wait;
      }
    }
    changed |= cells.setWait(state, best);
    for (int age = ifLost.length - 1; age >= first; age--) {
      settle(age, best);
      raiseCeiling(age);
    }
  }

  /** Adds up the first few tries, until it is sure that the rest can't make up for them. */
  private boolean fallsShort(int first, int wait, double most) {
    double enough = most - 1e-9 * (link.scale + Math.abs(most));
    double chance = link.afterFailure[wait];
    double firstChance = link.blindWait == 0 ? 0 : Math.min(0.99, link.afterSuccess[first]);
    double sum = firstChance * ifDelivered[0][first];
    double reach = 1 - firstChance;
    for (int age = first; age <= link.horizon && reach > 1e-6; age += wait) {
      sum += reach * (own[age] - price + chance * ifDelivered[0][age + wait]);
      reach *= 1 - chance;
      if (sum + reach * ceiling[age + wait] < enough) {
        return true;
      }
    }
    return false;
  }

  private void raiseCeiling(int age) {
    ceiling[age] = larger(ceiling[age + 1], query(age, margin[age] > 0 ? bestChance : 0));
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
    raiseCeiling(age);
    changed |= cells.setWait(link.state(age, level), best);
  }

  /** The inner loop. */
  private int bestSighted(int age) {
    double[] chance = link.afterFailure;
    int longest = link.longestWaitAt(age);
    int best = longest;
    double most = query(age + longest, chance[longest]);
    for (int wait : link.waits) {
      if (wait >= longest || !(ceiling[age + wait] > most)) {
        break;
      }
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
    double delivered = ifDelivered[wait == link.blindWait ? 1 : 0][age];
    double chance = link.afterFailure[wait];
    ifLost[age] =
        age > link.horizon
            ? delivered + (perLateSlot * wait + own[age] - price) / chance
            : own[age] - price + query(age + wait, chance);
    margin[age] = delivered - ifLost[age];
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

  /** Several times as fast as {@link Math#max}, which also looks out for NaN. */
  private static double larger(double one, double other) {
    return one > other ? one : other;
  }

  private boolean beats(double worth, double other) {
    return worth - other > PricedProblem.TIE * (link.scale + Math.abs(other) + price);
  }
}
