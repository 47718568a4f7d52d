package dev.pullwise.model.solver;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.wait.LinkModel;
import dev.pullwise.model.wait.WaitTable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A link with bursts or delay. Nothing is learned between two queries, so a table is the age of the
 * first query for each level, and after each query the wait until the next.
 *
 * <p>A delay d shifts every score by d. A query may leave in the slot in which the last answer is
 * due, and so before that answer is seen. A cycle therefore starts in one of two states for each
 * level: with such a <em>blind</em> query out, or without.
 */
final class WaitingLink extends RenewingLink {
  /** Up to here every wait is tried. Longer ones are tried in steps of a few percent. */
  private static final int EVERY_WAIT = 256;

  final Kernel kernel;
  final int maxAge;

  /** Laws and scores are followed to this age, and stand still after it. */
  final int horizon;

  /** The mean delay, which is the delay where that is fixed. */
  final int delay;

  /** The wait of a blind query; 0 where there is none. */
  final int blindWait;

  final int leastWait;
  final int longestWait;

  /** The waits that a table may choose from, in rising order. */
  final int[] waits;

  final double[] afterSuccess;
  final double[] afterFailure;
  private final boolean bursty;
  private final int states;
  private final Map<Objective, List<Sums>> ownSums = new EnumMap<>(Objective.class);

  WaitingLink(
      Transitions transitions, LinkModel link, int maxAge, Scores scores, Objective objective) {
    super(scores, objective);
    this.maxAge = maxAge;
    bursty = link.bursty();
    states = maxAge * levels;
    delay = link.plannedDelaySlots();
    blindWait = link.minDelaySlots() == link.maxDelaySlots() ? delay : 0;
    leastWait = Math.max(delay + 1, link.maxDelaySlots());
    longestWait = Math.max(maxAge, leastWait);
    waits =
        IntStream.iterate(leastWait, wait -> wait <= longestWait, WaitingLink::waitAfter).toArray();
    horizon = horizon(link, maxAge);
    kernel = Kernel.exact(transitions, horizon);
    afterSuccess = chances(link.afterSuccess());
    afterFailure = chances(link.afterFailure());
  }

  static int horizon(LinkModel link, int maxAge) {
    return 2 * (maxAge + link.maxDelaySlots()) + 256;
  }

  private double[] chances(IntToDoubleFunction curve) {
    return IntStream.rangeClosed(0, longestWait + 1)
        .mapToDouble(slots -> Math.max(1e-9, Math.min(1, curve.applyAsDouble(Math.max(1, slots)))))
        .toArray();
  }

  int state(int age, int level) {
    return (Math.min(age, maxAge) - 1) * levels + level;
  }

  /**
   * From max_age on the link keeps asking, though in a burst it may leave max_age slots between
   * tries.
   */
  int longestWaitAt(int age) {
    return bursty ? longestWait : Math.max(leastWait, maxAge - age);
  }

  static int waitAfter(int wait) {
    return wait + (wait < EVERY_WAIT ? 1 : wait / 32);
  }

  @Override
  double[] laziestCells() {
    var table = WaitingCells.empty(states);
    for (int state = 0; state < states; state++) {
      table.setChance(state, state < states - levels ? 0 : 1);
      table.setWait(state, longestWaitAt(state / levels + 1));
    }
    return table.cells();
  }

  @Override
  Cycles cycles(double[] cells, Scores scored) {
    return new WaitingCycles(this, new WaitingCells(cells), scored).cycles;
  }

  @Override
  double[] firstDelivery() {
    return Arrays.copyOf(kernel.first(), (blindWait > 0 ? 2 : 1) * levels);
  }

  @Override
  boolean improve(double[] cells, double price, double gain, double[] bias) {
    return new WaitingImprovement(this, price, gain, bias).improve(new WaitingCells(cells));
  }

  /**
   * The ages past max_age share a wait, and a blind query's wait serves two chances of delivery.
   */
  @Override
  boolean improvesExactly() {
    return false;
  }

  @Override
  void placeCoin(double[] cells, int state, double other, double rate) {
    var table = new WaitingCells(cells);
    double from = cells[state];
    DoubleConsumer toss =
        chance -> {
          if (table.isWait(state)) {
            table.setWait(state - states, (int) Math.max(from, other));
            table.setCoin(
                state - states, (int) Math.min(from, other), other < from ? chance : 1 - chance);
          } else {
            table.setChance(state, from + chance * (other - from));
          }
        };
    double fits = 0;
    for (double step = 0.5; step > 1e-11; step /= 2) {
      toss.accept(fits + step);
      fits += rateOf(cells) <= rate ? step : 0;
    }
    toss.accept(fits);
  }

  @Override
  double[] union(double[] one, double[] other) {
    double[] cells = one.clone();
    Arrays.setAll(
        cells,
        cell ->
            cell < states ? Math.max(one[cell], other[cell]) : Math.min(one[cell], other[cell]));
    return cells;
  }

  /**
   * Ages under the delay come about only at the start or by an early answer, and do as the first
   * that is planned for.
   */
  @Override
  WaitTable table(double[] cells) {
    var table = new WaitingCells(cells);
    int coined = table.coinState();
    double early = table.earlyChance(coined);
    return new WaitTable(
        Table.of(
            maxAge, levels, (age, level) -> table.chance(state(Math.max(age, delay + 1), level))),
        new WaitTable.Retry(
            IntStream.range(0, states)
                .mapToObj(
                    state ->
                        table.waitAfter(state(Math.max(state / levels + 1, delay), state % levels)))
                .toList(),
            early == 0
                ? null
                : new WaitTable.Coin(
                    coined / levels + 1, coined % levels, table.earlyWait(), early)));
  }

  /**
   * Empty for a table that this model can't follow: one without a retry rule, or with several
   * queries out at once.
   */
  Optional<double[]> cells(WaitTable table) {
    WaitTable.Retry retry = table.retry();
    if (retry == null || table.first().maxAge() != maxAge) {
      return Optional.empty();
    }
    var cells = WaitingCells.empty(states);
    for (int state = 0; state < states; state++) {
      cells.setChance(state, table.first().pullProbability(state / levels + 1, state % levels));
      cells.setWait(state, retry.slots().get(state));
    }
    WaitTable.Coin coin = retry.coin();
    if (coin != null) {
      cells.setCoin(state(coin.age(), coin.level()), coin.slots(), coin.probability());
    }
    boolean followed =
        Stream.concat(retry.slots().stream(), Stream.ofNullable(coin).map(WaitTable.Coin::slots))
                .allMatch(wait -> wait <= longestWait && (wait >= leastWait || wait == blindWait))
            && IntStream.range(states - levels, states).allMatch(state -> cells.chance(state) == 1);
    return followed ? Optional.of(cells.cells()) : Optional.empty();
  }

  /**
   * A level's scores by age, as far as a cycle is followed.
   *
   * @param silent the sum of the silent scores up to each age
   * @param ofAQuery what a query at each age adds to its slot's
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Sums(double[] silent, double[] ofAQuery) {}

  /** Those of the link's own scores are kept, since every step of the search needs them. */
  Sums sums(Scores scored, Objective summed, int level) {
    return scored.equals(scores)
        ? ownSums
            .computeIfAbsent(
                summed,
                unused ->
                    IntStream.range(0, levels).mapToObj(each -> sum(scores, summed, each)).toList())
            .get(level)
        : sum(scored, summed, level);
  }

  private Sums sum(Scores scored, Objective summed, int level) {
    double[] silent = new double[horizon + longestWait + delay + 1];
    double[] ofAQuery = new double[silent.length];
    for (int age = 1; age < silent.length; age++) {
      silent[age] = silent[age - 1] + scored.of(summed, age, level, 0);
      ofAQuery[age] = queryScore(scored, summed, age + 1, level);
    }
    return new Sums(silent, ofAQuery);
  }

  /** What a query adds to the score of a slot that ends at this age. */
  static double queryScore(Scores scored, Objective summed, int age, int level) {
    return scored.of(summed, age, level, 1) - scored.of(summed, age, level, 0);
  }
}
