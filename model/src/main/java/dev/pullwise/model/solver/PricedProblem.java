package dev.pullwise.model.solver;

import dev.pullwise.model.Outlook;
import dev.pullwise.model.wait.WaitTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * The problem with a price on each query in place of a budget, solved by policy iteration on the
 * chain of deliveries. One improvement is a single pass back through the ages. A table is an array
 * of cells, whose meaning is the subclass's.
 */
abstract sealed class PricedProblem permits RenewingLink, VariableLink {

  static final double TIE = 1e-11;
  static final double RATE_TOLERANCE = 1e-10;
  static final int MOST_ROUNDS = 1000;
  private static final int MOST_INEXACT_ROUNDS = 50;

  /**
   * A table's long-run reward and query rate.
   *
   * @param biasAt at a price: how much more than its mean gain the table earns, from each start
   */
  record Evaluation(double reward, double rate, DoubleFunction<double[]> biasAt) {}

  /** A table without coins, with its long-run reward and query rate. */
  final class Vertex {
    final double[] cells;
    final double reward;
    final double rate;
    private final DoubleFunction<double[]> biasAt;

    Vertex(double[] cells) {
      this.cells = cells;
      Evaluation evaluation = evaluate(cells);
      reward = evaluation.reward();
      rate = evaluation.rate();
      biasAt = evaluation.biasAt();
    }

    double gainAt(double price) {
      return reward - price * rate;
    }
  }

  /** The size of the rewards at the first ages, against which ties are judged. */
  final double scale;

  PricedProblem(double scale) {
    this.scale = scale;
  }

  /** The table that pulls only where it must. */
  abstract double[] laziestCells();

  abstract Evaluation evaluate(double[] cells);

  /** Takes the better action in each state, and returns whether any changed. */
  abstract boolean improve(double[] cells, double price, double gain, double[] bias);

  /**
   * Moves one state of {@code cells} toward the action {@code other}, by the coin that spends this
   * rate.
   *
   * <p>A coin in one state time-shares the two tables that it lies between. The odds of that share
   * are a fixed multiple of the coin's odds, so one trial with a fair coin gives the coin that is
   * wanted.
   */
  void placeCoin(double[] cells, int state, double other, double rate) {
    double from = cells[state];
    double low = rateOf(cells);
    cells[state] = other;
    double high = rateOf(cells);
    cells[state] = 0.5;
    double fair = rateOf(cells);
    double odds = (rate - low) / (high - rate) * (high - fair) / (fair - low);
    double coin = odds / (1 + odds);
    cells[state] = from == 0 ? coin : 1 - coin;
    // Where any coin at all tips the link into another class for good, none spends the budget
    // exactly.
    if (rate - low <= RATE_TOLERANCE
        || !(coin > 0 && coin < 1)
        || rateOf(cells) > rate + RATE_TOLERANCE) {
      cells[state] = from;
    }
  }

  /** The table that pulls wherever either does. */
  double[] union(double[] one, double[] other) {
    double[] cells = one.clone();
    Arrays.setAll(cells, state -> Math.max(one[state], other[state]));
    return cells;
  }

  abstract WaitTable table(double[] cells);

  /**
   * Whether a step of {@link #improve} is taken, though the gain after it is less. Only rounding
   * can make it so where the step is exact.
   */
  boolean improvesExactly() {
    return true;
  }

  abstract double rateOf(double[] cells);

  abstract List<Outlook> outlooks(double[] cells);

  /** The best table at this price. Where pull and silence tie, it does as {@code start} does. */
  Vertex best(double price, Vertex start) {
    return above(Double.POSITIVE_INFINITY, price, start);
  }

  /**
   * The first table on the way to the best that gains more than {@code enough}, or else the best.
   */
  Vertex above(double enough, double price, Vertex start) {
    Vertex vertex = start;
    Vertex earlier = start;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double gain = vertex.gainAt(price);
      double[] cells = vertex.cells.clone();
      if (gain > enough || !improve(cells, price, gain, vertex.biasAt.apply(price))) {
        return vertex;
      }
      var next = new Vertex(cells);
      if (!improvesExactly()
          && (next.gainAt(price) < gain - TIE * scale || round == MOST_INEXACT_ROUNDS)) {
        return vertex;
      }
      // Rounding can lead in a circle through tables that are equally good.
      if (improvesExactly() && Arrays.equals(cells, earlier.cells)) {
        return next;
      }
      vertex = next;
      earlier = Integer.bitCount(round) == 1 ? next : earlier;
    }
    throw new IllegalStateException(
        "Policy iteration did not settle in " + MOST_ROUNDS + " rounds.");
  }
}
