package dev.pullwise.model.solver;

import dev.pullwise.model.Objective;
import dev.pullwise.model.ReducedChain;
import dev.pullwise.model.Scores;
import dev.pullwise.model.algebra.Matrices;
import java.util.Arrays;

/**
 * The problem with a price on each query in place of a budget, solved by policy iteration on the
 * chain of deliveries. One improvement is a single pass back through the ages.
 */
final class PricedProblem {

  private static final double TIE = 1e-11;
  private static final int MOST_ROUNDS = 1000;

  /** A table without coins, with its long-run reward and query rate. */
  final class Vertex {
    final double[] cells;
    final double reward;
    final double rate;
    private final Cycles cycles;
    private final ReducedChain chain;

    private Vertex(double[] cells) {
      this.cells = cells;
      cycles = evaluator.cycles(cells);
      chain = cycles.joinedChain(evaluator.kernel.first());
      double[] visits = chain.visits(chain.roots()[0]);
      double slots = Matrices.dot(visits, cycles.slots);
      reward = Matrices.dot(visits, cycles.reward(objective)) / slots;
      rate = Matrices.dot(visits, cycles.queries) / slots;
    }

    double gainAt(double price) {
      return reward - price * rate;
    }

    /** How much more than its mean gain the table earns, starting from each level. */
    private double[] biasAt(double price) {
      double[] surplus = cycles.reward(objective).clone();
      Matrices.addScaled(surplus, -price, cycles.queries);
      Matrices.addScaled(surplus, -gainAt(price), cycles.slots);
      return chain.totalUntilRoot(surplus);
    }
  }

  /** The size of the rewards at the first ages, against which ties are judged. */
  final double scale;

  private final Evaluator evaluator;
  private final Scores scores;
  private final Objective objective;
  private final int levels;

  PricedProblem(Evaluator evaluator, Objective objective) {
    this.evaluator = evaluator;
    this.objective = objective;
    scores = evaluator.scores;
    levels = scores.levels();
    double largest = 0;
    for (int age = 1; age <= scores.maxAge() && largest == 0; age++) {
      for (int level = 0; level < levels; level++) {
        largest = Math.max(largest, Math.abs(scores.of(objective, age, level, 1)));
      }
    }
    scale = largest == 0 ? 1 : largest;
  }

  /** The table that pulls at max_age alone. */
  Vertex laziest() {
    double[] cells = new double[scores.maxAge() * levels];
    Arrays.fill(cells, cells.length - levels, cells.length, 1);
    return new Vertex(cells);
  }

  /** The best table at this price. Where pull and silence tie, it does as {@code start} does. */
  Vertex best(double price, Vertex start) {
    return above(Double.POSITIVE_INFINITY, price, start);
  }

  /**
   * The first table on the way to the best that gains more than {@code enough}, or else the best.
   */
  Vertex above(double enough, double price, Vertex start) {
    Vertex vertex = start;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double gain = vertex.gainAt(price);
      double[] cells = vertex.cells.clone();
      if (gain > enough || !improve(cells, price, gain, vertex.biasAt(price))) {
        return vertex;
      }
      vertex = new Vertex(cells);
    }
    throw new IllegalStateException(
        "Policy iteration did not settle in " + MOST_ROUNDS + " rounds.");
  }

  private boolean improve(double[] cells, double price, double gain, double[] bias) {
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
