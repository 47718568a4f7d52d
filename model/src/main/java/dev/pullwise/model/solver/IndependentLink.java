package dev.pullwise.model.solver;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.algebra.Matrices;
import dev.pullwise.model.wait.WaitTable;
import java.util.Arrays;

/**
 * A link with independent loss and no delay. Its cells are the pull probabilities by age and level.
 */
final class IndependentLink extends PricedProblem {
  private final Evaluator evaluator;

  IndependentLink(Evaluator evaluator, Objective objective) {
    super(evaluator.scores, objective);
    this.evaluator = evaluator;
  }

  @Override
  double[] laziestCells() {
    double[] cells = new double[scores.maxAge() * levels];
    Arrays.fill(cells, cells.length - levels, cells.length, 1);
    return cells;
  }

  @Override
  Cycles cycles(double[] cells, Scores scored) {
    return new Evaluator(evaluator.loss, scored, evaluator.kernel).cycles(cells);
  }

  @Override
  double[] firstDelivery() {
    return evaluator.kernel.first();
  }

  @Override
  double[] union(double[] one, double[] other) {
    double[] cells = one.clone();
    Arrays.setAll(cells, state -> Math.max(one[state], other[state]));
    return cells;
  }

  @Override
  WaitTable table(double[] cells) {
    return new WaitTable(new Table(cells, levels), null);
  }

  @Override
  boolean improvesExactly() {
    return true;
  }

  /**
   * A coin in one state time-shares the two tables that it lies between. The odds of that share are
   * a fixed multiple of the coin's odds, so one trial with a fair coin gives the coin that is
   * wanted.
   */
  @Override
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

  @Override
  boolean improve(double[] cells, double price, double gain, double[] bias) {
    double[] delivery = new double[levels];
    for (int level = 0; level < levels; level++) {
      delivery[level] = scores.of(objective, 1, level, 1) + bias[level];
    }
    double[][] means = evaluator.kernel.means(delivery);
    boolean changed = false;
    for (int level = 0; level < levels; level++) {
      changed |= improveLevel(cells, level, price, gain, delivery, means);
    }
    return changed;
  }

  private boolean improveLevel(
      double[] cells, int level, double price, double gain, double[] delivery, double[][] means) {
    double loss = evaluator.loss;
    int maxAge = scores.maxAge();
    double onward =
        (loss * scores.of(objective, maxAge, level, 1) - price - gain) / (1 - loss)
            + Matrices.dot(evaluator.kernel.afterMaxAge(level, 1 - loss), delivery);
    boolean changed = false;
    for (int age = maxAge - 1; age >= 1; age--) {
      double silent = scores.of(objective, age + 1, level, 0) + onward;
      double pull =
          loss * (scores.of(objective, age + 1, level, 1) + onward)
              + (1 - loss) * means[age - 1][level]
              - price;
      int state = (age - 1) * levels + level;
      double advantage = cells[state] == 1 ? silent - pull : pull - silent;
      if (advantage > TIE * (scale + Math.abs(silent) + price)) {
        cells[state] = 1 - cells[state];
        changed = true;
      }
      onward = (cells[state] == 1 ? pull : silent) - gain;
    }
    return changed;
  }
}
