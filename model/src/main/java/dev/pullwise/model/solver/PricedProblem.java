package dev.pullwise.model.solver;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.ReducedChain;
import dev.pullwise.model.Scores;
import java.util.Arrays;

/**
 * The problem with a price on each query in place of a budget, solved by policy iteration on the
 * chain of deliveries. One improvement is a single pass back through the ages.
 */
final class PricedProblem {

  private static final double TIE = 1e-11;
  private static final int MOST_ROUNDS = 1000;

  /** A table without coins, with its long-run reward and query rate. */
  static final class Vertex {
    final double[] cells;
    final double reward;
    final double rate;

    private Vertex(double[] cells, double reward, double rate) {
      this.cells = cells;
      this.reward = reward;
      this.rate = rate;
    }

    double gainAt(double price) {
      return reward - price * rate;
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
    Prediction prediction = evaluator.longRun(cells);
    return new Vertex(cells, prediction.of(objective), prediction.queryRate());
  }

  /** The best table at this price. Where pull and silence tie, it does as {@code start} does. */
  Vertex best(double price, Vertex start) {
    double[] cells = start.cells.clone();
    double[] first = evaluator.kernel.first();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Cycles cycles = evaluator.cycles(cells);
      ReducedChain chain = cycles.joinedChain(first);
      double[] visits = chain.visits(chain.roots()[0]);
      double slots = Kernel.dot(visits, cycles.slots);
      var vertex =
          new Vertex(
              cells,
              Kernel.dot(visits, cycles.reward(objective)) / slots,
              Kernel.dot(visits, cycles.queries) / slots);
      double gain = vertex.gainAt(price);
      double[] surplus = cycles.reward(objective).clone();
      Kernel.addScaled(surplus, -price, cycles.queries);
      Kernel.addScaled(surplus, -gain, cycles.slots);
      if (!improve(cells, price, gain, chain.totalUntilRoot(surplus))) {
        return vertex;
      }
    }
    throw new IllegalStateException(
        "Policy iteration did not settle in " + MOST_ROUNDS + " rounds.");
  }

  private boolean improve(double[] cells, double price, double gain, double[] bias) {
    double[] delivery = new double[levels];
    for (int level = 0; level < levels; level++) {
      delivery[level] = scores.of(objective, 1, level, 1) + bias[level];
    }
    boolean changed = false;
    for (int level = 0; level < levels; level++) {
      changed |= improveLevel(cells, level, price, gain, delivery);
    }
    return changed;
  }

  private boolean improveLevel(
      double[] cells, int level, double price, double gain, double[] delivery) {
    double loss = evaluator.loss;
    int maxAge = scores.maxAge();
    double onward =
        (loss * scores.of(objective, maxAge, level, 1) - price - gain) / (1 - loss)
            + Kernel.dot(evaluator.kernel.afterMaxAge(level, 1 - loss), delivery);
    boolean changed = false;
    for (int age = maxAge - 1; age >= 1; age--) {
      double silent = scores.of(objective, age + 1, level, 0) + onward;
      double pull =
          loss * (scores.of(objective, age + 1, level, 1) + onward)
              + (1 - loss) * Kernel.dot(evaluator.kernel.at(age, level), delivery)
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
