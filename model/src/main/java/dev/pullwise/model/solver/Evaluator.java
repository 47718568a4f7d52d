package dev.pullwise.model.solver;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Exact long-run figures for a policy, without simulation. */
public final class Evaluator {
  final Kernel kernel;
  final Scores scores;
  final double loss;

  public Evaluator(Problem problem) {
    this(
        problem.loss(),
        problem.scores(),
        Kernel.exact(problem.source().transitions(), problem.goe().maxAge()));
  }

  Evaluator(double loss, Scores scores, Kernel kernel) {
    this.scores = scores;
    this.kernel = kernel;
    this.loss = loss;
  }

  /** Empty if the link can stop hearing from its sensor for good, so that age has no mean. */
  public Optional<Prediction> of(Table table) {
    if (table.levels() != scores.levels() || table.maxAge() > scores.maxAge()) {
      throw new ModelException(
          "policy",
          "The table has "
              + table.levels()
              + " levels and "
              + table.maxAge()
              + " ages, but the problem has "
              + scores.levels()
              + " and "
              + scores.maxAge()
              + ".");
    }
    boolean renews =
        IntStream.range(0, table.levels())
            .allMatch(level -> table.pullProbability(table.maxAge(), level) * (1 - loss) > 0);
    return renews ? Optional.of(longRun(table::pullProbability)) : Optional.empty();
  }

  Prediction longRun(double[] cells) {
    return cycles(cells).longRun(kernel.first());
  }

  private Prediction longRun(Table.Rule table) {
    return new Cycles(kernel, scores, loss, table).longRun(kernel.first());
  }

  Cycles cycles(double[] cells) {
    int levels = scores.levels();
    return new Cycles(kernel, scores, loss, (age, level) -> cells[(age - 1) * levels + level]);
  }

  /**
   * Evaluates a schedule that ignores what it holds. The held level then follows the stationary law
   * at every age, so the law of the age is all that is needed.
   *
   * @param survival gives in turn the probability that the age exceeds 1, 2, 3 and so on
   * @return empty if deliveries are too rare for the mean age to be summed
   */
  public Optional<Prediction> ofSchedule(double rate, DoubleSupplier survival) {
    if (rate * (1 - loss) < 1e-6) {
      return Optional.empty();
    }
    // By age and by the queries sent in the slot; the last row gathers all greater ages.
    double[][] share = new double[scores.maxAge()][2];
    double meanAge = 0;
    double atLeast = 1;
    double pulledAndAtLeast = rate;
    for (int age = 1; atLeast > 1e-17; age++) {
      double older = survival.getAsDouble();
      // A slot's own query matters only by failing, which ties this to two terms of the survival.
      double pulledAndOlder = loss * (atLeast - older) / (1 - loss);
      double pulled = pulledAndAtLeast - pulledAndOlder;
      double[] row = share[Math.min(age, share.length) - 1];
      row[1] += pulled;
      row[0] += atLeast - older - pulled;
      meanAge += atLeast;
      atLeast = older;
      pulledAndAtLeast = pulledAndOlder;
    }
    return Optional.of(
        new Prediction(mean(Objective.GOE, share), mean(Objective.NGOE, share), meanAge, rate));
  }

  private double mean(Objective objective, double[][] share) {
    double sum = 0;
    for (int age = 1; age <= share.length; age++) {
      for (int level = 0; level < scores.levels(); level++) {
        for (int queries = 0; queries <= 1; queries++) {
          sum +=
              kernel.first()[level]
                  * share[age - 1][queries]
                  * scores.of(objective, age, level, queries);
        }
      }
    }
    return sum;
  }
}
