package dev.pullwise.model.plan;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Outlook;
import dev.pullwise.model.Table;
import dev.pullwise.model.policy.Rungs;
import dev.pullwise.model.rank.IndexSchedule;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.wait.IndexTable;
import dev.pullwise.model.wait.WaitTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.apiguardian.api.API;

/**
 * One link's best tables from the highest price down, and the index that follows from them. The
 * best score is concave in the query rate, and its slope into a corner is the highest price at
 * which that corner is best.
 */
public final class Ladder {
  /** Keeps a state above its own price, whatever the rounding in weights and costs. */
  private static final double MARGIN = 1 - 1e-9;

  /**
   * Neighbouring rungs of a solved plan differ by at most this factor in the queries that they
   * choose to send.
   */
  private static final double SPACING = 1.1;

  /**
   * Rungs that differ by less than this share of the forced queries are too close to tell apart.
   */
  private static final double LEAST_STEP = 0.01;

  /** A fleet keeps a price only where it spends this factor more than at the one before. */
  private static final double FLEET_SPACING = 1.002;

  /**
   * A large fleet's price mostly stays within this factor of its optimum's, and beyond that a few
   * rungs do.
   */
  private static final double NEAR = 1.15;

  /** Its sensors' rungs fall between each other's, so each needs fewer. */
  private static final double NEAR_SPACING = 1.25;

  private static final double FAR_SPACING = 6;

  private final LinkSolver solver;
  private final double spacing;

  /** The price near which the rungs have that spacing, or 0 if they have it everywhere. */
  private final double usualPrice;

  /** Each pulls wherever the one before it does. The first pulls least, at an infinite price. */
  private final List<LinkSolver.Corner> rungs = new ArrayList<>();

  private final List<Double> prices = new ArrayList<>();

  /**
   * Neighbouring rungs differ by at most the factor {@code spacing} in the queries that they send
   * by choice, unless no table lies between.
   */
  public Ladder(LinkSolver solver, double spacing) {
    this(solver, spacing, 0);
  }

  private Ladder(LinkSolver solver, double spacing, double usualPrice) {
    this.usualPrice = usualPrice;
    this.solver = solver;
    this.spacing = spacing;
    rungs.add(solver.laziest());
    prices.add(Double.POSITIVE_INFINITY);
    climb(solver.laziest(), Double.POSITIVE_INFINITY, solver.busiest(), 0);
  }

  /** Plans for sensors that share a price. */
  public static IndexSchedule schedule(List<SensorModel> models) {
    return schedule(models, 0);
  }

  /**
   * The same with close rungs only near one price, which is that of a unit of cost to a sensor of
   * weight 1.
   */
  @API(status = INTERNAL)
  public static IndexSchedule schedule(List<SensorModel> models, double usualPrice) {
    List<Ladder> ladders =
        FleetSolver.each(
            models.size(),
            group -> {
              Sensor sensor = models.get(group).sensor();
              return new Ladder(
                  models.get(group).solver(),
                  usualPrice > 0 ? NEAR_SPACING : SPACING,
                  usualPrice * sensor.queryCost() / sensor.weight());
            });
    List<IndexTable> indices =
        FleetSolver.each(
            models.size(), group -> ladders.get(group).index(models.get(group).sensor().weight()));
    // From each price down, the fleet spends so much more.
    NavigableMap<Double, Double> steps = new TreeMap<>(Comparator.reverseOrder());
    for (int group = 0; group < models.size(); group++) {
      Sensor sensor = models.get(group).sensor();
      Ladder ladder = ladders.get(group);
      for (int rung = 0; rung < ladder.rungs.size(); rung++) {
        double price = MARGIN * sensor.weight() * ladder.prices.get(rung) / sensor.queryCost();
        double more =
            ladder.rungs.get(rung).rate() - (rung == 0 ? 0 : ladder.rungs.get(rung - 1).rate());
        steps.merge(
            Math.min(price, Double.MAX_VALUE),
            sensor.count() * sensor.queryCost() * more,
            Double::sum);
      }
    }
    boolean alone =
        models.size() == 1
            && models.get(0).sensor().count() == 1
            && !models.get(0).sensor().states().hasVariables()
            && steps.size() == ladders.get(0).rungs.size();
    List<Double> prices = new ArrayList<>();
    List<Double> rates = new ArrayList<>();
    double rate = 0;
    for (Map.Entry<Double, Double> step : steps.entrySet()) {
      rate += step.getValue();
      if (alone
          || rates.isEmpty()
          || rate > FLEET_SPACING * rates.get(rates.size() - 1)
          || step.getKey().equals(steps.lastKey())) {
        prices.add(step.getKey());
        rates.add(rate);
      }
    }
    double cost = models.get(0).sensor().queryCost();
    return new IndexSchedule(
        indices,
        prices.stream().mapToDouble(price -> price).toArray(),
        new Rungs(
            rates.stream().mapToDouble(each -> each).toArray(),
            !alone
                ? List.of()
                : ladders.get(0).rungs.stream()
                    .map(
                        rung ->
                            rung.outlooks().stream()
                                .map(
                                    outlook ->
                                        new Outlook(
                                            cost * outlook.extraQueries(), outlook.halfwaySlots()))
                                .toList())
                    .toList()),
        models.stream().anyMatch(SensorModel::drifts));
  }

  public IndexTable index(double weight) {
    return byFirstRung(
        rungs.stream().map(LinkSolver.Corner::table).toList(),
        solver.leastWait(),
        rung -> weight * prices.get(rung));
  }

  /** The tables of the rungs, with their query rates. */
  List<LinkSolver.Corner> rungs() {
    return List.copyOf(rungs);
  }

  /** For each state, a number that goes by the first rung at which it pulls. */
  static IndexTable byFirstRung(List<WaitTable> tables, int leastWait, IntToDoubleFunction ofRung) {
    Table shape = tables.get(0).first();
    return IndexTable.of(
        shape.levels(),
        shape.maxAge(),
        leastWait,
        (age, level, wait) -> {
          int silent = -1;
          int pulling = tables.size();
          while (pulling - silent > 1) {
            int middle = (silent + pulling) / 2;
            if (tables.get(middle).pullProbability(age, level, wait) > 0) {
              pulling = middle;
            } else {
              silent = middle;
            }
          }
          return pulling == tables.size()
              ? Double.NEGATIVE_INFINITY
              : ofRung.applyAsDouble(pulling);
        });
  }

  /**
   * The highest price at which the link asks at least this often, or else the lowest on the ladder.
   * 0 if no query pays.
   */
  public double priceAt(double rate) {
    int rung = 1;
    while (rung + 1 < rungs.size() && rungs.get(rung).rate() < rate) {
      rung++;
    }
    return rung < rungs.size() ? prices.get(rung) : 0;
  }

  /**
   * Adds the rungs above {@code low}, up to and including {@code high}. Each is the best at its
   * price.
   */
  private void climb(
      LinkSolver.Corner low, double lowsPrice, LinkSolver.Corner high, double highsPrice) {
    double least = solver.laziest().rate();
    double price = (high.reward() - low.reward()) / (high.rate() - low.rate());
    if (high.rate() - low.rate() < 1e-9 * least || !(price > 0)) {
      return;
    }
    boolean isFar =
        usualPrice > 0 && (lowsPrice < usualPrice / NEAR || highsPrice > usualPrice * NEAR);
    if (isFar
        ? high.rate() > FAR_SPACING * low.rate()
        : high.rate() - least > spacing * (low.rate() - least) + LEAST_STEP * least) {
      LinkSolver.Corner between = high.at(price);
      if (between.rate() > low.rate() * (1 + 1e-7) && between.rate() < high.rate() * (1 - 1e-7)) {
        climb(low, lowsPrice, between, price);
        climb(between, price, high, highsPrice);
        return;
      }
    }
    // With a score such as value / age, a state may pull at one price and not at a lower one. Its
    // index is the highest.
    prices.add(Math.min(price, MARGIN * prices.get(prices.size() - 1)));
    rungs.add(high.or(rungs.get(rungs.size() - 1)));
  }
}
