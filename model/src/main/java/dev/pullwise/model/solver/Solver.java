package dev.pullwise.model.solver;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Outlook;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Table;
import dev.pullwise.model.solver.PricedProblem.Vertex;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the table with the greatest long-run GoE or NGoE within the budget.
 *
 * <p>The best reward is a concave, piecewise linear function of the query rate, and its corners are
 * tables without coins. The search narrows down to the two corners around the budget, then moves
 * from one toward the other, state by state, until a coin in a single state spends the budget
 * exactly.
 */
public final class Solver {
  private static final double RATE_TOLERANCE = 1e-10;
  private static final int MOST_ROUNDS = 500;

  private final Evaluator evaluator;
  private final PricedProblem priced;
  private final Vertex laziest;
  private final Vertex keenest;

  /** Does the work that all budgets share. */
  public Solver(Problem problem, Objective objective) {
    Feasibility.check(problem, objective);
    evaluator = new Evaluator(problem);
    priced = new PricedProblem(evaluator, objective);
    laziest = priced.laziest();
    // A token price keeps the table silent where a query would gain nothing.
    keenest = priced.best(1e-9 * priced.scale, laziest);
  }

  public static Solution solve(Problem problem, Objective objective) {
    return new Solver(problem, objective).atRate(problem.budget().queryRate());
  }

  /** The query rate of pulling at max_age alone. */
  public double leastRate() {
    return laziest.rate;
  }

  /** The query rate beyond which more queries gain nothing. */
  public double mostUsefulRate() {
    return keenest.rate;
  }

  /** The optimum for another budget, given as a query rate of at least {@link #leastRate}. */
  public Solution atRate(double rate) {
    if (keenest.rate <= rate + RATE_TOLERANCE) {
      return spend(rate, keenest.cells, laziest.cells, 0);
    }
    Vertex over = keenest;
    Vertex within = laziest;
    Vertex last = keenest;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double price = Math.max(0, (over.reward - within.reward) / (over.rate - within.rate));
      double line = Math.max(over.gainAt(price), within.gainAt(price));
      double enough = line + 1e-11 * (priced.scale + Math.abs(line));
      last = priced.above(enough, price, last);
      if (last.gainAt(price) <= enough) {
        // Tables between the two are optimal only if both are so in the states they never visit
        // too.
        Vertex polishedOver = priced.best(price, over);
        Vertex polishedWithin = priced.best(price, within);
        return spend(
            rate,
            (polishedOver.rate > rate ? polishedOver : over).cells,
            (polishedWithin.rate <= rate + RATE_TOLERANCE ? polishedWithin : within).cells,
            price);
      }
      if (last.rate > rate + RATE_TOLERANCE) {
        over = last;
      } else {
        within = last;
      }
    }
    throw new IllegalStateException(
        "The price of a query did not settle in " + MOST_ROUNDS + " rounds.");
  }

  /** The outlook of a table of this solver's, from each level. */
  public List<Outlook> outlooks(Table table) {
    return evaluator.cycles(table.cells()).outlooks(evaluator.kernel.first());
  }

  /** The table that is as far from {@code within} toward {@code over} as the rate allows. */
  private Solution spend(double rate, double[] over, double[] within, double price) {
    if (rateOf(over) <= rate + RATE_TOLERANCE) {
      return solution(over, price);
    }
    if (rateOf(within) > rate + RATE_TOLERANCE) {
      within = laziest.cells;
    }
    int[] differing = differing(over, within);
    int fits = 0;
    int exceeds = differing.length;
    while (exceeds - fits > 1) {
      int middle = (fits + exceeds) / 2;
      if (rateOf(switched(within, differing, middle)) <= rate + RATE_TOLERANCE) {
        fits = middle;
      } else {
        exceeds = middle;
      }
    }
    double[] cells = switched(within, differing, fits);
    if (differing.length > 0) {
      placeCoin(cells, differing[fits], rate);
    }
    return solution(cells, price);
  }

  /**
   * A coin in one state time-shares the two tables that it lies between. The odds of that share are
   * a fixed multiple of the coin's odds, so one trial with a fair coin gives the coin that is
   * wanted.
   */
  private void placeCoin(double[] cells, int state, double rate) {
    double from = cells[state];
    double low = rateOf(cells);
    cells[state] = 1 - from;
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

  /** The oldest states come first, so that the tables on the way keep their threshold form. */
  private static int[] differing(double[] one, double[] other) {
    return IntStream.iterate(one.length - 1, state -> state >= 0, state -> state - 1)
        .filter(state -> one[state] != other[state])
        .toArray();
  }

  private static double[] switched(double[] cells, int[] states, int count) {
    double[] result = cells.clone();
    for (int i = 0; i < count; i++) {
      result[states[i]] = 1 - result[states[i]];
    }
    return result;
  }

  private double rateOf(double[] cells) {
    return evaluator.longRun(cells).queryRate();
  }

  private Solution solution(double[] cells, double price) {
    return new Solution(
        new Table(cells, evaluator.scores.levels()), evaluator.longRun(cells), price);
  }
}
