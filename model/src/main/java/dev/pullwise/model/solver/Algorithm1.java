package dev.pullwise.model.solver;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.algebra.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Algorithm 1 of Agheli, Pappas, Popovski and Kountouris (arXiv:2311.06432): value iteration inside
 * a bisection on the Lagrange multiplier, on the paper's kernel, with its last two tables mixed by
 * a fixed weight. It is kept for comparison; {@link Solver} gives the optimum.
 */
public final class Algorithm1 {
  private static final double TOLERANCE = 1e-3;
  private static final int MOST_ITERATIONS = 200_000;

  /**
   * The algorithm's table, and how it got there.
   *
   * @param history the mean value over all states after each iteration of the last inner loop
   * @param believedRate the table's query rate on the paper's kernel
   */
  public record Result(Table table, List<Double> history, double believedRate) {}

  private final Problem problem;
  private final Objective objective;
  private final double discount;
  private final Scores scores;
  private final Evaluator evaluator;
  private final List<Double> history = new ArrayList<>();

  private Algorithm1(Problem problem, Objective objective, double discount) {
    this.problem = problem;
    this.objective = objective;
    this.discount = discount;
    scores = problem.scores();
    evaluator = new Evaluator(problem.loss(), scores, Kernel.ofThePaper(problem));
  }

  /**
   * Runs the algorithm.
   *
   * @param eta the weight of the table that overspends in the final mix
   * @param discount under 1, because undiscounted values never stop changing
   */
  public static Result solve(Problem problem, Objective objective, double eta, double discount) {
    ModelException.checkProbability("policy.eta", eta);
    ModelException.checkProbability("policy.discount", discount);
    Feasibility.check(problem, objective);
    var algorithm = new Algorithm1(problem, objective, discount);
    double[] cells = algorithm.bisect(eta);
    return new Result(
        new Table(cells, problem.source().levels()),
        List.copyOf(algorithm.history),
        algorithm.evaluator.longRun(cells).queryRate());
  }

  private double[] bisect(double eta) {
    double[] over = iterateValues(0);
    if (fits(over)) {
      return over;
    }
    double low = 0;
    double high = 100;
    double[] within = iterateValues(high);
    while (!fits(within)) {
      high *= 100;
      within = iterateValues(high);
    }
    while (high - low >= Math.max(TOLERANCE, 4 * Math.ulp(high))) {
      double multiplier = (low + high) / 2;
      double[] cells = iterateValues(multiplier);
      if (fits(cells)) {
        high = multiplier;
        within = cells;
      } else {
        low = multiplier;
        over = cells;
      }
    }
    double[] mixed = new double[over.length];
    for (int state = 0; state < mixed.length; state++) {
      mixed[state] = over[state] == within[state] ? over[state] : over[state] == 1 ? eta : 1 - eta;
    }
    return mixed;
  }

  private boolean fits(double[] cells) {
    return evaluator.longRun(cells).queryRate() <= problem.budget().queryRate() + 1e-10;
  }

  private double[] iterateValues(double multiplier) {
    double[] cells = new double[scores.maxAge() * scores.levels()];
    double[] values = new double[cells.length];
    history.clear();
    while (history.size() < MOST_ITERATIONS) {
      double[] next = backUp(values, multiplier * problem.budget().queryCost(), cells);
      boolean settled = true;
      double sum = 0;
      for (int state = 0; state < values.length; state++) {
        settled &=
            Math.abs(next[state] - values[state]) < Math.max(TOLERANCE, 16 * Math.ulp(next[state]));
        sum += next[state];
      }
      history.add(sum / values.length);
      if (settled) {
        return cells;
      }
      values = next;
    }
    throw new ModelException(
        "policy.discount",
        "policy.discount is "
            + discount
            + ", and the values still change after "
            + MOST_ITERATIONS
            + " iterations. Lower it, as in 0.95.");
  }

  /** One step of Bellman's equation. Writes the better action of each state into {@code cells}. */
  private double[] backUp(double[] values, double price, double[] cells) {
    int levels = scores.levels();
    double loss = problem.loss();
    double[] delivery = new double[levels];
    Arrays.setAll(delivery, level -> scores.of(objective, 1, level, 1) + discount * values[level]);
    double[] next = new double[values.length];
    for (int level = 0; level < levels; level++) {
      double delivered = Matrices.dot(evaluator.kernel.at(1, level), delivery);
      for (int age = 1; age <= scores.maxAge(); age++) {
        int older = Math.min(age + 1, scores.maxAge());
        double onward = discount * values[(older - 1) * levels + level];
        double silent = scores.of(objective, older, level, 0) + onward;
        double pull =
            (1 - loss) * delivered
                + loss * (scores.of(objective, older, level, 1) + onward)
                - price;
        boolean pulls = pull > silent || age == scores.maxAge();
        cells[(age - 1) * levels + level] = pulls ? 1 : 0;
        next[(age - 1) * levels + level] = pulls ? pull : silent;
      }
    }
    return next;
  }
}
