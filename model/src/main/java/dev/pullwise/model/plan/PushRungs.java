package dev.pullwise.model.plan;

import dev.pullwise.model.Table;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.wait.IndexTable;
import dev.pullwise.model.wait.WaitTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The tables between which a pushing sensor moves. Many states can start to send at the same price,
 * which leaves a wide gap between two rungs of a {@link Ladder}. Near the budget's rate, such a gap
 * gets rungs of its own, which take on those states from the oldest down.
 */
final class PushRungs {
  /** A gap is wide where the rate rises by more than this factor. */
  private static final double WIDE = 1.5;

  /** A rung that is added differs by at least this factor from its neighbours. */
  private static final double LEAST_STEP = 1.05;

  /** Rates within this factor of the budget's are near it. */
  private static final double NEAR = 3;

  private record Rung(Table table, double rate) {}

  private final List<Rung> rungs = new ArrayList<>();
  private final double even;
  private final ToDoubleFunction<Table> rateOf;

  PushRungs(Ladder ladder, double even, ToDoubleFunction<Table> rateOf) {
    this.even = even;
    this.rateOf = rateOf;
    for (LinkSolver.Corner corner : rising(ladder.rungs())) {
      var rung = new Rung(corner.table().first(), corner.rate());
      if (!rungs.isEmpty()) {
        fill(last(), rung, rung.rate());
      }
      rungs.add(rung);
    }
  }

  /** Leaves out each table that sends more often than a later one, which sends in more states. */
  private static Deque<LinkSolver.Corner> rising(List<LinkSolver.Corner> corners) {
    Deque<LinkSolver.Corner> kept = new ArrayDeque<>();
    for (LinkSolver.Corner corner : corners) {
      while (kept.size() > 1 && kept.getLast().rate() > corner.rate()) {
        kept.removeLast();
      }
      kept.addLast(corner);
    }
    return kept;
  }

  float[] rates() {
    float[] rates = new float[rungs.size()];
    IntStream.range(0, rates.length).forEach(rung -> rates[rung] = (float) rungs.get(rung).rate());
    return rates;
  }

  /** For each state, minus the first rung at which it sends. */
  IndexTable firstRungs() {
    return Ladder.byFirstRung(
        rungs.stream().map(rung -> new WaitTable(rung.table(), null)).toList(), 0, rung -> -rung);
  }

  /** The rate of the first rung that spends the budget, or else the budget's own. */
  double leastRateThatSpends() {
    return rungs.stream()
        .mapToDouble(Rung::rate)
        .filter(rate -> rate >= even)
        .findFirst()
        .orElse(even);
  }

  /** Adds rungs between these two, in order, and none that is too close to the rate {@code top}. */
  private void fill(Rung low, Rung high, double top) {
    if (high.rate() <= WIDE * low.rate() || high.rate() < even / NEAR || low.rate() > even * NEAR) {
      return;
    }
    double[] cells = low.table().cells();
    double[] busier = high.table().cells();
    int[] differing =
        IntStream.range(0, cells.length).filter(cell -> busier[cell] > cells[cell]).toArray();
    if (differing.length < 2) {
      return;
    }
    for (int at = differing.length / 2; at < differing.length; at++) {
      cells[differing[at]] = busier[differing[at]];
    }
    var table = new Table(cells, low.table().levels());
    var middle = new Rung(table, rateOf.applyAsDouble(table));
    fill(low, middle, top);
    if (middle.rate() > LEAST_STEP * last().rate() && LEAST_STEP * middle.rate() < top) {
      rungs.add(middle);
    }
    fill(middle, high, top);
  }

  private Rung last() {
    return rungs.get(rungs.size() - 1);
  }
}
