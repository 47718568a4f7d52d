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
final class IndependentLink extends RenewingLink {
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
  WaitTable table(double[] cells) {
    return new WaitTable(new Table(cells, levels), null);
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
