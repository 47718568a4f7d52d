package dev.pullwise.model.internal.variables;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.algebra.Matrices;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * A link with variables as a Markov chain over the age, the level held and the state, which a table
 * steers.
 *
 * <p>A state's <em>bias</em> is how much more than the long-run mean it earns in all. The age only
 * grows or resets, so one pass back through the ages gives every bias from those at age 1 and at
 * the last age. Only those two rows are unknowns, and no matrix over them is ever stored. One
 * thread must own a chain.
 */
@API(status = INTERNAL)
public final class VariableChain {
  /**
   * Variables, or a table, may split the states into classes that never meet. This chance of a
   * fresh start in each slot joins them, and makes each count by the chance of ending in it.
   */
  private static final double RESTART = 1e-9;

  private static final double TIE = 1e-9;
  private static final double ROUNDING = 2e-13;

  /** A table's long-run mean per slot, and its bias at age 1 and then at the last age. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Solved(double mean, double[] bias) {}

  /** Gives the bias at one age, from that at the next. */
  @FunctionalInterface
  private interface Row {
    void fill(int age, double[] older, double[] into);
  }

  private final StateSpace space;
  private final int levels;
  private final int columns;
  private final int ages;
  private final double[] stationary;
  private final double[] losses;
  private final SparseRows afterSilence;
  private final SparseRows afterLoss;
  private final SparseRows afterDelivery;

  /** The source's transitions are what all rows share, plus a rest that is usually sparse. */
  private final double[] shared;

  private final SparseRows rest;
  private final Rewards nothing;

  /** What a delivery is worth, by the age and column from which it was asked for. */
  private final double[] delivery;

  /**
   * The last of the ages stands for all greater ones.
   *
   * @param lossIn the chance that a pull brings nothing, in each state
   */
  public VariableChain(
      StateSpace space, Transitions transitions, IntToDoubleFunction lossIn, int ages) {
    this.space = space;
    this.ages = ages;
    levels = transitions.levels();
    columns = space.size() * levels;
    stationary = transitions.stationary();
    losses = IntStream.range(0, space.size()).mapToDouble(lossIn).toArray();
    afterSilence = moves(Outcome.SILENT);
    afterLoss = moves(Outcome.LOST);
    afterDelivery = moves(Outcome.DELIVERED);
    double[][] step = transitions.matrix();
    shared =
        Stream.of(Matrices.transposed(step))
            .mapToDouble(column -> Arrays.stream(column).min().orElseThrow())
            .toArray();
    rest =
        new SparseRows(
            levels,
            (way, from) ->
                IntStream.range(0, levels).forEach(to -> way.to(to, step[from][to] - shared[to])));
    nothing = Rewards.perPull(columns, column -> 0);
    delivery = new double[ages * columns];
  }

  public int columns() {
    return columns;
  }

  /** The table that pulls only at the last age, wherever it may. */
  public double[] forcedCells() {
    double[] cells = new double[ages * columns];
    for (int column = 0; column < columns; column++) {
      cells[cells.length - columns + column] = space.mayPull(column / levels) ? 1 : 0;
    }
    return cells;
  }

  /** The long-run mean of some rewards under a table, whose last row serves any greater age. */
  public double mean(double[] cells, Rewards rewards) {
    return solve(cells, rewards, new Solved(0, new double[2 * columns])).mean();
  }

  /** The same with the bias. It is faster for starting from that of a table nearby. */
  public Solved solve(double[] cells, Rewards rewards, Solved nearby) {
    double[] wanted = follow(cells, rewards, new double[2 * columns]);
    // A score such as 2 ^ age is huge at the last age, and would swamp the others in rounding.
    double first = largest(wanted, 0);
    double unit = first == 0 ? 1 : Math.max(1, largest(wanted, columns) / first);
    UnaryOperator<double[]> product =
        scaled -> {
          double[] bias = lastRowTimes(scaled, unit);
          Matrices.addScaled(bias, -1, follow(cells, nothing, bias));
          return lastRowTimes(bias, 1 / unit);
        };
    double[] bias =
        lastRowTimes(
            Gmres.solve(
                    product, lastRowTimes(wanted, 1 / unit), lastRowTimes(nearby.bias(), 1 / unit))
                .orElseThrow(
                    () ->
                        new ModelException(
                            "variables",
                            "The variables move too slowly for their long-run figures to settle."
                                + " Count them in coarser steps, so that they have fewer values.")),
            unit);
    return new Solved(meanOf(bias) * (1 + RESTART), bias);
  }

  /**
   * Takes the better action wherever the table has a choice, and returns whether any changed.
   *
   * @param prices of a pull in each state
   * @param scale the size of the rewards, against which ties are judged
   */
  public boolean improve(
      double[] cells, Rewards rewards, IntToDoubleFunction prices, double[] bias, double scale) {
    double[] before = cells.clone();
    double mean = meanOf(bias);
    pass(
        rewards,
        bias,
        (age, older, into) -> {
          int row = rewards.row(age + 1);
          for (int state = 0; state < losses.length; state++) {
            double price = prices.applyAsDouble(state);
            for (int level = 0; level < levels; level++) {
              int cell = (age - 1) * columns + state * levels + level;
              double silent = silence(rewards, row, state, level, older);
              double pull = pull(rewards, row, age, state, level, older) - price;
              double advantage = cells[cell] == 1 ? silent - pull : pull - silent;
              if (age < ages
                  && space.mayPull(state)
                  && advantage
                      > TIE * (scale + Math.abs(mean) + price) + ROUNDING * Math.abs(silent)) {
                cells[cell] = 1 - cells[cell];
              }
              into[state * levels + level] = (cells[cell] == 1 ? pull : silent) - mean;
            }
          }
        });
    return !Arrays.equals(before, cells);
  }

  /** The two rows of bias that follow from these, under a table. */
  private double[] follow(double[] cells, Rewards rewards, double[] bias) {
    double mean = meanOf(bias);
    return pass(
        rewards,
        bias,
        (age, older, into) -> {
          int row = rewards.row(age + 1);
          int firstCell = Math.min((age - 1) * columns, cells.length - columns);
          for (int state = 0; state < losses.length; state++) {
            for (int level = 0; level < levels; level++) {
              int column = state * levels + level;
              double chance = space.mayPull(state) ? cells[firstCell + column] : 0;
              into[column] =
                  (chance == 1 ? 0 : (1 - chance) * silence(rewards, row, state, level, older))
                      + (chance == 0 ? 0 : chance * pull(rewards, row, age, state, level, older))
                      - mean;
            }
          }
        });
  }

  private double[] pass(Rewards rewards, double[] bias, Row row) {
    valueDeliveries(rewards, bias);
    double[] result = new double[2 * columns];
    double[] older = Arrays.copyOfRange(bias, columns, 2 * columns);
    double[] into = new double[columns];
    for (int age = ages; age >= 1; age--) {
      row.fill(age, older, into);
      System.arraycopy(into, 0, older, 0, columns);
      if (age == ages) {
        System.arraycopy(into, 0, result, columns, columns);
      }
    }
    System.arraycopy(into, 0, result, 0, columns);
    return result;
  }

  private double silence(Rewards rewards, int row, int state, int level, double[] older) {
    return rewards.silent()[row + state * levels + level] + afterSilence.dot(state, older, level);
  }

  private double pull(Rewards rewards, int row, int age, int state, int level, double[] older) {
    int column = state * levels + level;
    double loss = losses[state];
    return (1 - loss) * delivery[(age - 1) * columns + column]
        + (loss == 0
            ? 0
            : loss * (rewards.lost()[row + column] + afterLoss.dot(state, older, level)));
  }

  /** The source has moved once for each slot of age by the time that it answers. */
  private void valueDeliveries(Rewards rewards, double[] bias) {
    double[] arrived = new double[columns];
    for (int column = 0; column < columns; column++) {
      arrived[column] =
          rewards.delivered()[column] + afterDelivery.dot(column / levels, bias, column % levels);
    }
    stepSource(arrived, 0, 0);
    for (int age = 1; age < ages; age++) {
      stepSource(delivery, (age - 1) * columns, age * columns);
    }
  }

  private void stepSource(double[] values, int from, int to) {
    for (int first = 0; first < columns; first += levels) {
      double common = 0;
      for (int level = 0; level < levels; level++) {
        common += shared[level] * values[from + first + level];
      }
      for (int level = 0; level < levels; level++) {
        delivery[to + first + level] = common + rest.dot(level, values, from + first);
      }
    }
  }

  /**
   * Any constant may be added to a bias. Here it is the one that makes the start's bias equal the
   * mean, which then needs no unknown of its own.
   */
  private double meanOf(double[] bias) {
    double mean = 0;
    for (int level = 0; level < levels; level++) {
      mean += stationary[level] * bias[space.start() * levels + level];
    }
    return mean;
  }

  /** Leads from a state to the first column of each next one. */
  private SparseRows moves(int outcome) {
    return new SparseRows(
        space.size(),
        (way, state) ->
            space.moves.forEachWay(
                space.firstNodes[state * Outcome.COUNT + outcome],
                1 - RESTART,
                (next, chance) -> way.to(next * levels, chance)));
  }

  private double largest(double[] bias, int from) {
    return Arrays.stream(bias, from, from + columns).map(Math::abs).max().orElseThrow();
  }

  private double[] lastRowTimes(double[] bias, double factor) {
    double[] scaled = bias.clone();
    for (int at = columns; at < scaled.length; at++) {
      scaled[at] *= factor;
    }
    return scaled;
  }
}
