package dev.pullwise.model.solver;

import dev.pullwise.model.ModelException;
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
  private static final double RATE_TOLERANCE = PricedProblem.RATE_TOLERANCE;
  private static final int MOST_ROUNDS = 500;

  /** A table as the cells of a {@link PricedProblem}, and the price at which it is the best. */
  @SuppressWarnings("ArrayRecordComponent")
  record Found(double[] cells, double price) {}

  final PricedProblem priced;
  final Vertex laziest;
  final Vertex busiest;

  /** Does the work that all budgets share. */
  public Solver(Problem problem, Objective objective) {
    this(checked(problem, objective));
  }

  Solver(PricedProblem priced) {
    this.priced = priced;
    laziest = priced.new Vertex(priced.laziestCells());

    busiest = priced.best(tokenPrice(), laziest);
  }

  private static PricedProblem checked(Problem problem, Objective objective) {
    Feasibility.check(problem, objective);
    return new IndependentLink(new Evaluator(problem), objective);
  }

  /** Keeps a table silent where a query would gain nothing. */
  double tokenPrice() {
    return 1e-9 * priced.scale;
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
    return busiest.rate;
  }

  /** The optimum for another budget, given as a query rate of at least {@link #leastRate}. */
  public Solution atRate(double rate) {
    Found found = find(rate);
    return new Solution(
        priced.table(found.cells()).first(),
        ((RenewingLink) priced).longRun(found.cells()),
        found.price());
  }

  Found find(double rate) {
    if (!(rate >= laziest.rate - 10 * RATE_TOLERANCE)) {
      throw new ModelException(
          "budget.per_slot",
          "The query rate is "
              + rate
              + ", but pulling only at max_age already takes "
              + laziest.rate
              + ". Raise the rate, or goe.max_age.");
    }
    if (busiest.rate <= rate + RATE_TOLERANCE) {
      return spend(rate, busiest.cells, laziest.cells, 0);
    }
    Vertex over = busiest;
    Vertex within = laziest;
    Vertex last = busiest;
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
    return priced.outlooks(table.cells());
  }

  /** The table that is as far from {@code within} toward {@code over} as the rate allows. */
  private Found spend(double rate, double[] over, double[] within, double price) {
    if (priced.rateOf(over) <= rate + RATE_TOLERANCE) {
      return new Found(over, price);
    }
    if (priced.rateOf(within) > rate + RATE_TOLERANCE) {
      within = laziest.cells;
    }
    int[] differing = differing(over, within);
    int fits = 0;
    int exceeds = differing.length;
    while (exceeds - fits > 1) {
      int middle = (fits + exceeds) / 2;
      if (priced.rateOf(switched(within, over, differing, middle)) <= rate + RATE_TOLERANCE) {
        fits = middle;
      } else {
        exceeds = middle;
      }
    }
    double[] cells = switched(within, over, differing, fits);
    if (differing.length > 0) {
      priced.placeCoin(cells, differing[fits], over[differing[fits]], rate);
    }
    return new Found(cells, price);
  }

  /** The oldest states come first, so that the tables on the way keep their threshold form. */
  private static int[] differing(double[] one, double[] other) {
    return IntStream.iterate(one.length - 1, state -> state >= 0, state -> state - 1)
        .filter(state -> one[state] != other[state])
        .toArray();
  }

  private static double[] switched(double[] from, double[] to, int[] states, int count) {
    double[] result = from.clone();
    for (int i = 0; i < count; i++) {
      result[states[i]] = to[states[i]];
    }
    return result;
  }
}
