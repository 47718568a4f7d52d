package dev.pullwise.model.solver;

import dev.pullwise.model.Outlook;
import dev.pullwise.model.Table;
import dev.pullwise.model.algebra.Matrices;
import dev.pullwise.model.internal.variables.Rewards;
import dev.pullwise.model.internal.variables.VariableChain;
import dev.pullwise.model.wait.WaitTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A link with variables. Its cells are the pull probabilities by age and column. Where costs vary,
 * its rate counts each query as its share of the greatest cost.
 */
final class VariableLink extends PricedProblem {
  private final VariableChain chain;
  private final Rewards aim;
  private final IntToDoubleFunction costShares;
  private final Rewards spending;

  // The last solutions, from which the next ones start.
  private VariableChain.Solved earned;
  private VariableChain.Solved spent;

  VariableLink(VariableChain chain, int levels, Rewards aim, IntToDoubleFunction costShares) {
    super(scaleOf(aim));
    this.chain = chain;
    this.aim = aim;
    this.costShares = costShares;
    spending =
        Rewards.perPull(chain.columns(), column -> costShares.applyAsDouble(column / levels));
    earned = new VariableChain.Solved(0, new double[2 * chain.columns()]);
    spent = earned;
  }

  /** The cheapest table. It may pull before max_age, in a slot where that costs or loses less. */
  @Override
  double[] laziestCells() {
    double[] cells = chain.forcedCells();
    Rewards saving = spending.times(-1);
    VariableChain.Solved saved = spent;
    int round = 0;
    do {
      saved = chain.solve(cells, saving, saved);
    } while (round++ < MOST_ROUNDS && chain.improve(cells, saving, state -> 0, saved.bias(), 1));
    return cells;
  }

  @Override
  Evaluation evaluate(double[] cells) {
    earned = chain.solve(cells, aim, earned);
    double rate = rateOf(cells);
    double[] earnedBias = earned.bias();
    double[] spentBias = spent.bias();
    return new Evaluation(
        earned.mean(),
        rate,
        price -> {
          double[] bias = earnedBias.clone();
          Matrices.addScaled(bias, -price, spentBias);
          return bias;
        });
  }

  @Override
  double rateOf(double[] cells) {
    spent = chain.solve(cells, spending, spent);
    return spent.mean();
  }

  @Override
  boolean improve(double[] cells, double price, double gain, double[] bias) {
    return chain.improve(cells, aim, state -> price * costShares.applyAsDouble(state), bias, scale);
  }

  /** None, since the level held alone doesn't tell what lies ahead. */
  @Override
  List<Outlook> outlooks(double[] cells) {
    return List.of();
  }

  @Override
  WaitTable table(double[] cells) {
    return new WaitTable(new Table(cells, chain.columns()), null);
  }

  private static double scaleOf(Rewards aim) {
    int columns = aim.delivered().length;
    double largest = Arrays.stream(aim.delivered()).map(Math::abs).max().orElseThrow();
    for (int from = 0; largest == 0 && from < aim.lost().length; from += columns) {
      largest = Arrays.stream(aim.lost(), from, from + columns).map(Math::abs).max().orElseThrow();
    }
    return largest == 0 ? 1 : largest;
  }
}
