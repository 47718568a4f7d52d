package dev.pullwise.model.solver;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Outlook;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.internal.variables.Rewards;
import dev.pullwise.model.internal.variables.VariableChain;
import dev.pullwise.model.solver.PricedProblem.Vertex;
import dev.pullwise.model.wait.LinkModel;
import dev.pullwise.model.wait.WaitTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.apiguardian.api.API;

/** The best tables of one link, for any score and any channel, at a price or at a query rate. */
public final class LinkSolver {
  /** A table without coins that is the best at some price. */
  public final class Corner {
    private final PricedProblem.Vertex vertex;

    private Corner(PricedProblem.Vertex vertex) {
      this.vertex = vertex;
    }

    public double rate() {
      return vertex.rate;
    }

    /** The long-run mean score. */
    public double reward() {
      return vertex.reward;
    }

    public WaitTable table() {
      return priced.table(vertex.cells);
    }

    public List<Outlook> outlooks() {
      return priced.outlooks(vertex.cells);
    }

    /** The best table at this price, found from here. */
    public Corner at(double price) {
      return new Corner(priced.best(Math.max(price, solver.tokenPrice()), vertex));
    }

    /** The table that pulls wherever this or the other does. */
    public Corner or(Corner other) {
      double[] cells = priced.union(vertex.cells, other.vertex.cells);
      return Arrays.equals(cells, vertex.cells) ? this : new Corner(priced.new Vertex(cells));
    }
  }

  /** A table, and what one more query would add to its score. */
  public record Optimum(WaitTable table, double price) {}

  private final PricedProblem priced;
  private final Solver solver;

  /** The scores may reach past max_age, as far as {@link #scoredAges}. */
  public LinkSolver(
      Transitions transitions, LinkModel link, int maxAge, Scores scores, Objective objective) {
    priced =
        link.needsWait()
            ? new WaitingLink(transitions, link, maxAge, scores, objective)
            : new IndependentLink(
                new Evaluator(link.meanLoss(), scores, Kernel.exact(transitions, maxAge)),
                objective);
    solver = new Solver(priced);
  }

  private LinkSolver(PricedProblem link) {
    priced = link;
    solver = new Solver(link);
  }

  /**
   * For a sensor with variables. Its tables have a level for each column, and its rates count each
   * query as its share of the greatest cost.
   *
   * @param costShares that share in each state
   */
  @API(status = INTERNAL)
  public static LinkSolver withVariables(
      VariableChain chain, int levels, Rewards aim, IntToDoubleFunction costShares) {
    return new LinkSolver(new VariableLink(chain, levels, aim, costShares));
  }

  /**
   * For a sensor that pushes. Its tables have a level for each pair of the level held and the level
   * seen.
   */
  @API(status = INTERNAL)
  public static LinkSolver pushing(
      Transitions transitions, double loss, int maxAge, PushScores aim, Objective objective) {
    return new LinkSolver(new PushedLink(transitions, loss, maxAge, aim, objective));
  }

  /** The exact long-run figures of a table of a {@link #pushing} solver, under any scores. */
  @API(status = INTERNAL)
  public Prediction predictPushing(Table table, PushScores scores) {
    var pushed = (PushedLink) priced;
    return pushed.cycles(table.cells(), scores).longRun(pushed.firstDelivery());
  }

  /** Refuses a loss of 1, and scores that NGoE cannot add up. */
  public static void checkSolvable(Problem problem, Objective objective) {
    Feasibility.checkApartFromBudget(problem, objective);
  }

  /**
   * Whether a query rate pays for pulling at max_age, and in every slot after it until an update
   * comes.
   */
  public static boolean affords(double rate, double loss, int maxAge) {
    return Feasibility.leastRate(loss, maxAge) <= rate * (1 + 1e-12);
  }

  /** The query rate of pulling only where max_age forces it. */
  public static double leastRate(LinkModel link, int maxAge) {
    if (!link.needsWait()) {
      return Feasibility.leastRate(link.meanLoss(), maxAge);
    }
    var anyScores = new Scores(new double[1], 1, Scored.EVERY_SLOT, 0);
    var waiting = new WaitingLink(Transitions.uniform(1), link, maxAge, anyScores, Objective.GOE);
    return waiting.rateOf(waiting.laziestCells());
  }

  /** The ages that a solver tells apart. The last stands for all greater ones. */
  public static int scoredAges(LinkModel link, int maxAge) {
    return link.needsWait() ? WaitingLink.horizon(link, maxAge) : maxAge;
  }

  /**
   * Gives the exact long-run figures of any table under any scores, or none where the model can't
   * follow the table.
   */
  public static BiFunction<WaitTable, Scores, Optional<Prediction>> evaluator(
      Transitions transitions, LinkModel link, Scores goe) {
    if (link.needsWait()) {
      var waiting = new WaitingLink(transitions, link, goe.maxAge(), goe, Objective.GOE);
      return (table, scores) ->
          waiting
              .cells(table)
              .map(cells -> waiting.cycles(cells, scores).longRun(waiting.firstDelivery()));
    }
    Kernel kernel = Kernel.exact(transitions, goe.maxAge());
    return (table, scores) ->
        table.retry() != null
            ? Optional.empty()
            : new Evaluator(link.meanLoss(), scores, kernel).of(table.first());
  }

  /** The table that pulls only where it must. */
  public Corner laziest() {
    return new Corner(solver.laziest);
  }

  /** The same as {@link #busiest}. */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public Corner keenest() {
    return busiest();
  }

  /** The table beyond which more queries gain nothing. */
  public Corner busiest() {
    return new Corner(solver.busiest);
  }

  public Optimum atRate(double rate) {
    Solver.Found found = solver.find(rate);
    return new Optimum(priced.table(found.cells()), found.price());
  }

  /** The shortest wait after an unanswered query; 0 if tables ignore the wait. */
  public int leastWait() {
    return priced instanceof WaitingLink link
        ? (link.blindWait > 0 ? link.blindWait : link.leastWait)
        : 0;
  }
}
