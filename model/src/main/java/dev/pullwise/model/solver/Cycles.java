package dev.pullwise.model.solver;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Outlook;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.ReducedChain;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.algebra.Matrices;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a table does between one delivery and the next. Age only grows or resets, so the link renews
 * at each delivery, and everything long-run follows from a chain over the delivered levels alone.
 *
 * <p>Each array holds a mean per cycle, indexed by the level held during it.
 */
final class Cycles {
  /** Ages that a cycle reaches more rarely than this add nothing that a double can hold. */
  private static final double UNREACHED = 1e-30;

  /**
   * A table may split the levels into classes that never meet, and then one cannot be weighed
   * against another. This chance of a fresh start at each delivery joins them.
   */
  private static final double RESTART = 1e-11;

  final double[][] next;
  final double[] slots;
  final double[] queries;
  final double[] goe;
  final double[] ngoe;
  final double[] ages;

  /** All zero, for the caller to fill. */
  Cycles(int starts) {
    next = new double[starts][starts];
    slots = new double[starts];
    queries = new double[starts];
    goe = new double[starts];
    ngoe = new double[starts];
    ages = new double[starts];
  }

  /** Every level of the table's last row must pull with some probability, and loss be under 1. */
  Cycles(Kernel kernel, Scores scores, double loss, Table.Rule table) {
    this(scores.levels());
    for (int level = 0; level < scores.levels(); level++) {
      follow(kernel, scores, loss, table, level);
    }
  }

  double[] reward(Objective objective) {
    return objective == Objective.GOE ? goe : ngoe;
  }

  /**
   * The long-run means. A table can trap a lossless link on a cyclic source in one of several
   * classes of levels; each then counts by the chance of ending in it. Uses {@link #next} up.
   */
  Prediction longRun(double[] firstDelivery) {
    var chain = new ReducedChain(next, 1e-14);
    double[] absorption = chain.absorption(firstDelivery);
    double[] weight = new double[slots.length];
    for (int root : chain.roots()) {
      double[] visits = chain.visits(root);
      Matrices.addScaled(weight, absorption[root] / Matrices.dot(visits, slots), visits);
    }
    return new Prediction(
        Matrices.dot(weight, goe),
        Matrices.dot(weight, ngoe),
        Matrices.dot(weight, ages),
        Math.min(1, Matrices.dot(weight, queries)));
  }

  /**
   * The chain of deliveries with its classes joined, so that it has one root. Uses {@link #next}
   * up.
   */
  ReducedChain joinedChain(double[] firstDelivery) {
    for (double[] row : next) {
      Matrices.addScaled(row, RESTART, firstDelivery);
    }
    return new ReducedChain(next, 0);
  }

  /** The outlook from each level. Uses {@link #next} up. */
  List<Outlook> outlooks(double[] firstDelivery) {
    ReducedChain chain = joinedChain(firstDelivery);
    double[] visits = chain.visits(chain.roots()[0]);
    double allSlots = Matrices.dot(visits, slots);
    double rate = Matrices.dot(visits, queries) / allSlots;
    double[] surplus = queries.clone();
    Matrices.addScaled(surplus, -rate, slots);
    double[] bias = chain.totalUntilRoot(surplus);
    double mean =
        IntStream.range(0, bias.length)
            .mapToDouble(level -> visits[level] * slots[level] / allSlots * bias[level])
            .sum();
    return IntStream.range(0, bias.length)
        .mapToObj(
            level -> {
              double extra = bias[level] - mean;
              double atOnce = surplus[level] / slots[level];
              return new Outlook(
                  extra, extra * atOnce > 0 ? extra / atOnce : Math.abs(extra) / rate);
            })
        .toList();
  }

  private void follow(Kernel kernel, Scores scores, double loss, Table.Rule table, int level) {
    int maxAge = scores.maxAge();
    double reach = 1;
    for (int age = 1; age < maxAge && reach > UNREACHED; age++) {
      double pull = table.at(age, level);
      addSlots(scores, level, age + 1, reach, pull, loss);
      if (pull > 0) {
        Matrices.addScaled(next[level], reach * pull * (1 - loss), kernel.at(age, level));
      }
      double stay = 1 - pull + pull * loss;
      ages[level] += reach * stay * (age + 1);
      reach *= stay;
    }
    if (reach > UNREACHED) {
      double pull = table.at(maxAge, level);
      double success = pull * (1 - loss);
      addSlots(scores, level, maxAge, reach / success, pull, loss);
      Matrices.addScaled(next[level], reach, kernel.afterMaxAge(level, success));
      ages[level] += reach * (1 - success) / success * (maxAge + 1 / success);
    }
    addDeliveries(scores, level);
  }

  /** Scores the slot in which the cycle ends. */
  void addDeliveries(Scores scores, int level) {
    ages[level] += 1;
    for (int delivered = 0; delivered < next.length; delivered++) {
      goe[level] += next[level][delivered] * scores.goe(1, delivered, 1);
      ngoe[level] += next[level][delivered] * scores.ngoe(1, delivered, 1);
    }
  }

  /** Counts slots spent in one state, and scores those that end without a delivery. */
  private void addSlots(
      Scores scores, int level, int ageAfter, double count, double pull, double loss) {
    double lost = count * pull * loss;
    double silent = count * (1 - pull);
    slots[level] += count;
    queries[level] += count * pull;
    goe[level] += lost * scores.goe(ageAfter, level, 1) + silent * scores.goe(ageAfter, level, 0);
    ngoe[level] +=
        lost * scores.ngoe(ageAfter, level, 1) + silent * scores.ngoe(ageAfter, level, 0);
  }
}
