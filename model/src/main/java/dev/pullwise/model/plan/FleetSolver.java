package dev.pullwise.model.plan;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.wait.WaitTable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The optimum of sensors that share a mean budget. They are tied by nothing but the price, so each
 * gets a table of its own, and a coin in one state of one table spends the budget exactly.
 */
public final class FleetSolver {
  private static final int MOST_ROUNDS = 200;
  private static final int BLEND_ROUNDS = 24;

  /**
   * A table for each group of sensors.
   *
   * @param price what one more unit of cost per slot would add to the fleet's aim
   */
  public record Optimum(List<WaitTable> tables, double price) {}

  /** A corner for each group, with the weighted score and the spending of all together. */
  private record Choice(List<LinkSolver.Corner> corners, double reward, double spent) {
    double gainAt(double price) {
      return reward - price * spent;
    }
  }

  private final List<? extends Solvable> models;
  private final double[] costs;

  /** One group of sensors, whether it is pulled or pushes. */
  interface Solvable {
    Sensor sensor();

    LinkSolver solver();
  }

  private record Pulled(Sensor sensor, LinkSolver solver) implements Solvable {}

  private FleetSolver(List<? extends Solvable> models, ToDoubleFunction<Sensor> cost) {
    this.models = models;
    costs = models.stream().map(Solvable::sensor).mapToDouble(cost).toArray();
  }

  /** Without a cap. */
  static Optimum solve(List<? extends Solvable> models, double perSlot) {
    var byCost = new FleetSolver(models, Sensor::queryCost);
    each(models.size(), group -> models.get(group).solver());
    byCost.checkAffordable("budget.per_slot", perSlot, new MathContext(4, RoundingMode.CEILING));
    return byCost.within(perSlot);
  }

  /** Under a cap, this is the <em>bound</em>: the optimum with the cap kept only on average. */
  public static Optimum solve(List<SensorModel> models, double perSlot, int queriesPerSlot) {
    List<Pulled> pulled =
        each(
            models.size(),
            group -> new Pulled(models.get(group).sensor(), models.get(group).solver()));
    var byCost = new FleetSolver(pulled, Sensor::queryCost);
    var byCount = new FleetSolver(pulled, sensor -> 1);
    Optimum optimum = solve(pulled, perSlot);
    byCount.checkAffordable("budget.queries_per_slot", queriesPerSlot, null);
    if (queriesPerSlot == SpendingRules.NO_CAP
        || byCount.spending(models, optimum) <= queriesPerSlot + 1e-9) {
      return optimum;
    }
    optimum = byCount.within(queriesPerSlot);
    if (byCost.spending(models, optimum) <= perSlot * (1 + 1e-9)) {
      return new Optimum(optimum.tables(), 0);
    }
    // Both bind. Any blend of the two limits is looser than both together, and the tightest keeps
    // each.
    double blend = 0.5;
    for (int round = 2; round <= BLEND_ROUNDS; round++) {
      double share = blend;
      Optimum blended =
          new FleetSolver(
                  pulled,
                  sensor -> share * sensor.queryCost() / perSlot + (1 - share) / queriesPerSlot)
              .within(1);
      optimum = new Optimum(blended.tables(), blended.price() * share / perSlot);
      blend += Math.scalb(byCost.spending(models, optimum) > perSlot ? 1.0 : -1.0, -round);
    }
    return optimum;
  }

  /**
   * What no policy within a mean budget can pass, as a score of which more is better. An optimum's
   * tables reach it at their price, unless the link can be locked into one of several cycles and
   * the budget lies between two of them.
   */
  @API(status = INTERNAL)
  public static double bound(List<SensorModel> models, double perSlot, double price) {
    var fleet =
        new FleetSolver(
            models.stream().map(model -> new Pulled(model.sensor(), model.solver())).toList(),
            Sensor::queryCost);
    int sensors = models.stream().mapToInt(model -> model.sensor().count()).sum();
    return fleet
                .at(price * sensors, fleet.choice(fleet.corners(LinkSolver::busiest)))
                .gainAt(price * sensors)
            / sensors
        + price * perSlot;
  }

  /** Works on the groups side by side, and keeps their order. */
  @API(status = INTERNAL)
  public static <T> List<T> each(int groups, IntFunction<T> work) {
    IntStream all = IntStream.range(0, groups);
    return (groups > 1 ? all.parallel() : all).mapToObj(work).toList();
  }

  private void checkAffordable(String key, double given, @Nullable MathContext digits) {
    double least = choice(corners(LinkSolver::laziest)).spent();
    if (least > given * (1 + 1e-9)) {
      BigDecimal needed = BigDecimal.valueOf(least).round(new MathContext(10));
      throw new ModelException(
          key,
          key
              + " is "
              + BigDecimal.valueOf(given).stripTrailingZeros().toPlainString()
              + ", but pulling only at max_age already takes more. Raise "
              + key
              + " to at least "
              + (digits == null ? needed.setScale(0, RoundingMode.CEILING) : needed.round(digits))
                  .stripTrailingZeros()
                  .toPlainString()
              + ", or raise goe.max_age.");
    }
  }

  private Optimum within(double budget) {
    Choice over = choice(corners(LinkSolver::busiest));
    if (models.size() == 1 || over.spent() <= budget) {
      return spend(budget, over, choice(corners(LinkSolver::laziest)), 0);
    }
    Choice within = at(Double.POSITIVE_INFINITY, over);
    Choice last = over;
    double price = 0;
    for (int round = 0; round < MOST_ROUNDS && over.spent() > within.spent(); round++) {
      price = Math.max(0, (over.reward() - within.reward()) / (over.spent() - within.spent()));
      last = at(price, last);
      double line = Math.max(over.gainAt(price), within.gainAt(price));
      if (last.gainAt(price) <= line + 1e-11 * (Math.abs(over.reward()) + Math.abs(line))) {
        break;
      }
      over = last.spent() > budget ? last : over;
      within = last.spent() > budget ? within : last;
    }
    return spend(budget, over, within, price);
  }

  /**
   * Moves group after group from {@code within} to {@code over}. The first that doesn't fit gets
   * what is left.
   */
  private Optimum spend(double budget, Choice over, Choice within, double price) {
    List<WaitTable> tables = new ArrayList<>();
    double left = budget - within.spent();
    for (int group = 0; group < models.size(); group++) {
      LinkSolver.Corner low = within.corners().get(group);
      LinkSolver.Corner high = over.corners().get(group);
      double costOfRate = models.get(group).sensor().count() * costs[group];
      double more = costOfRate * (high.rate() - low.rate());
      if (more <= left || left <= 0) {
        tables.add((more <= Math.max(0, left) ? high : low).table());
        left -= more <= left ? more : 0;
      } else {
        LinkSolver.Optimum own = models.get(group).solver().atRate(low.rate() + left / costOfRate);
        tables.add(own.table());
        price = own.price() * models.get(group).sensor().weight() / costs[group];
        left = 0;
      }
    }
    return new Optimum(
        tables, price / models.stream().mapToInt(model -> model.sensor().count()).sum());
  }

  private List<LinkSolver.Corner> corners(Function<LinkSolver, LinkSolver.Corner> corner) {
    return models.stream().map(Solvable::solver).map(corner).toList();
  }

  private Choice at(double price, Choice start) {
    return choice(
        each(
            models.size(),
            group ->
                costs[group] == 0
                    ? models.get(group).solver().busiest()
                    : Double.isInfinite(price)
                        ? models.get(group).solver().laziest()
                        : start
                            .corners()
                            .get(group)
                            .at(price * costs[group] / models.get(group).sensor().weight())));
  }

  private Choice choice(List<LinkSolver.Corner> corners) {
    double reward = 0;
    double spent = 0;
    for (int group = 0; group < models.size(); group++) {
      Sensor sensor = models.get(group).sensor();
      reward += sensor.count() * sensor.weight() * corners.get(group).reward();
      spent += sensor.count() * costs[group] * corners.get(group).rate();
    }
    return new Choice(corners, reward, spent);
  }

  private double spending(List<SensorModel> pulled, Optimum optimum) {
    List<Double> rates =
        each(
            models.size(),
            group ->
                requireNonNull(
                    pulled
                        .get(group)
                        .predict(optimum.tables().get(group), List.of())
                        .get(Measure.QUERY_RATE)));
    return IntStream.range(0, models.size())
        .mapToDouble(group -> models.get(group).sensor().count() * costs[group] * rates.get(group))
        .sum();
  }
}
