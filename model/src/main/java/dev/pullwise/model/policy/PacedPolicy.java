package dev.pullwise.model.policy;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Outlook;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Table;
import dev.pullwise.model.internal.budget.RungChoice;
import dev.pullwise.model.solver.Solver;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Spreads a fixed number of queries over a run. It holds a ladder of optimal tables, and in each
 * slot takes the rung that is expected to use up the queries left in the slots left, given the
 * level that it holds.
 *
 * @param rungs in order of rising rate
 */
public record PacedPolicy(List<Rung> rungs, int slots, int queriesAllowed) implements Policy {
  private static final int MOST_RUNGS_EACH_WAY = 24;

  /** Bounds the whole ladder, so that it fits one frame. */
  private static final int MOST_CELLS = 4_000_000;

  /** The optimal table for one query rate, and its outlook from each level. */
  public record Rung(double rate, Table table, List<Outlook> outlooks) {}

  public PacedPolicy {
    rungs = List.copyOf(rungs);
    if (rungs.isEmpty()) {
      throw new ModelException("policy", "A ladder needs at least one table.");
    }
  }

  /**
   * Solves the ladder. Its rungs lie closest around the budget's rate, where a run spends most of
   * its time.
   */
  public static PacedPolicy solve(Problem problem, Objective objective, int slots) {
    var solver = new Solver(problem, objective);
    double least = solver.leastRate();
    double most = Math.max(least, solver.mostUsefulRate());
    double middle = Math.max(least, Math.min(problem.budget().queryRate(), most));
    int states = problem.source().levels() * problem.goe().maxAge();
    int steps = Math.min(MOST_RUNGS_EACH_WAY, (MOST_CELLS / states - 1) / 2);
    List<Rung> rungs =
        IntStream.rangeClosed(-steps, steps)
            .mapToDouble(
                step ->
                    middle
                        * StrictMath.pow(
                            (step < 0 ? least : most) / middle,
                            (double) step * step / (steps * steps)))
            .distinct()
            .mapToObj(
                rate -> {
                  Table table = solver.atRate(rate).table();
                  return new Rung(rate, table, solver.outlooks(table));
                })
            .toList();
    return new PacedPolicy(rungs, slots, (int) problem.budget().queriesOver(slots));
  }

  @Override
  public Controller start(UniformRandomProvider coins) {
    return starter().apply(coins);
  }

  /** Starts any number of links, which share what they can. */
  public Function<UniformRandomProvider, Controller> starter() {
    RungChoice ladder =
        new Rungs(
                rungs.stream().mapToDouble(Rung::rate).toArray(),
                rungs.stream().map(Rung::outlooks).toList())
            .choice();
    return coins -> start(ladder, coins);
  }

  private Controller start(RungChoice ladder, UniformRandomProvider coins) {
    return new Controller() {
      private int rung;

      @Override
      public boolean pulls(int slot, int age, int level, int queriesSent) {
        double slotsLeft = slots - slot + 1.0;
        double affordable = (queriesAllowed - queriesSent) / slotsLeft;
        rung = ladder.nearest(rung, affordable, level, slotsLeft);
        return rungs.get(rung).table().shouldPull(age, level, coins.nextDouble());
      }
    };
  }

  @Override
  public Optional<Prediction> predict(Problem problem) {
    return Optional.empty();
  }
}
