package dev.pullwise.model;

import java.util.Arrays;

/**
 * A Markov chain with its states folded away one by one, until one <em>root</em> is left for each
 * closed class (Grassmann, Taksar and Heyman's state reduction).
 *
 * <p>The reduction never subtracts and never iterates, so it stays accurate on cyclic chains and on
 * chains that almost fall apart, where a linear solve or a power iteration does not.
 */
public final class ReducedChain {
  private final double[][] rows;
  private final boolean[] folded;
  private final double[] outflow;
  private final int[] order;
  private int foldedCount;

  /**
   * Reduces {@code rows} in place.
   *
   * @param negligible a class that is left with at most this probability counts as closed
   */
  public ReducedChain(double[][] rows, double negligible) {
    this.rows = rows;
    folded = new boolean[rows.length];
    outflow = new double[rows.length];
    order = new int[rows.length];
    for (int state = 0; state < rows.length; state++) {
      rows[state][state] = 0;
      outflow[state] = liveSum(rows[state]);
    }
    for (int next = leakiest(); outflow[next] > negligible; next = leakiest()) {
      fold(next);
    }
  }

  static double[] stationaryLaw(double[][] matrix) {
    var chain =
        new ReducedChain(Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new), 0);
    double[] law = chain.visits(chain.roots()[0]);
    double total = Arrays.stream(law).sum();
    return Arrays.stream(law).map(visits -> visits / total).toArray();
  }

  public int[] roots() {
    int[] roots = new int[rows.length - foldedCount];
    for (int state = 0, found = 0; state < rows.length; state++) {
      if (!folded[state]) {
        roots[found++] = state;
      }
    }
    return roots;
  }

  /** The mean visits to each state between two visits to {@code root}. */
  public double[] visits(int root) {
    double[] visits = new double[rows.length];
    visits[root] = 1;
    for (int step = foldedCount - 1; step >= 0; step--) {
      int state = order[step];
      double inflow = 0;
      for (int from = 0; from < rows.length; from++) {
        inflow += visits[from] * rows[from][state];
      }
      visits[state] = inflow / outflow[state];
    }
    return visits;
  }

  /** The probability of ending in each root's class, at the root's index. */
  public double[] absorption(double[] start) {
    double[] mass = start.clone();
    for (int step = 0; step < foldedCount; step++) {
      int state = order[step];
      // Mass that lands on states folded earlier is never read again.
      double moving = mass[state] / outflow[state];
      for (int to = 0; to < rows.length; to++) {
        mass[to] += moving * rows[state][to];
      }
    }
    return mass;
  }

  /** The mean sum of {@code reward} from each state until the chain reaches a root. */
  public double[] totalUntilRoot(double[] reward) {
    double[] carried = reward.clone();
    for (int step = 0; step < foldedCount; step++) {
      int state = order[step];
      double perEntry = carried[state] / outflow[state];
      for (int later = step + 1; later < foldedCount; later++) {
        carried[order[later]] += rows[order[later]][state] * perEntry;
      }
    }
    double[] total = new double[rows.length];
    for (int step = foldedCount - 1; step >= 0; step--) {
      int state = order[step];
      double sum = carried[state];
      for (int to = 0; to < rows.length; to++) {
        sum += rows[state][to] * total[to];
      }
      total[state] = sum / outflow[state];
    }
    return total;
  }

  /** Folding the state that leaks most keeps every factor at or under 1. */
  private int leakiest() {
    int best = -1;
    for (int state = 0; state < rows.length; state++) {
      if (!folded[state] && (best < 0 || outflow[state] > outflow[best])) {
        best = state;
      }
    }
    return best;
  }

  private void fold(int state) {
    folded[state] = true;
    order[foldedCount++] = state;
    for (int from = 0; from < rows.length; from++) {
      if (!folded[from] && rows[from][state] > 0) {
        bypass(from, state);
      }
    }
  }

  private void bypass(int from, int state) {
    double share = rows[from][state] / outflow[state];
    double[] row = rows[from];
    double[] onward = rows[state];
    for (int to = 0; to < row.length; to++) {
      if (!folded[to] && to != from) {
        row[to] += share * onward[to];
      }
    }
    outflow[from] = liveSum(row);
  }

  private double liveSum(double[] row) {
    double sum = 0;
    for (int to = 0; to < row.length; to++) {
      if (!folded[to]) {
        sum += row[to];
      }
    }
    return sum;
  }
}
