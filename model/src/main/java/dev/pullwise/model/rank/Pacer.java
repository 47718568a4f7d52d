package dev.pullwise.model.rank;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.SpendingRules;
import java.util.Arrays;
import java.util.Collections;
import org.apiguardian.api.API;

/**
 * Moves the price with what is left: in each slot it is the price at which the links are expected
 * to spend just what is affordable.
 *
 * <p>Where that expectation is only rough, as in a fleet or while learning, a <em>trim</em> makes
 * up for how far spending has strayed from it.
 */
public final class Pacer implements Pace {
  /** The price at which a replication's links are expected to spend so much per slot. */
  @FunctionalInterface
  public interface Demand {
    double priceFor(int replication, double perSlot);
  }

  /** What is left as a window ends is spent at no more than this many times the budget's pace. */
  @API(status = INTERNAL)
  public static final double MAX_CATCH_UP = 2;

  /** The same, by its first name. */
  public static final double MOST_HASTE = MAX_CATCH_UP;

  private static final double MOST_TRIM = 50;

  private final Polling polling;
  private final Demand demand;
  private final double leastSlots;
  private final double mostSlots;
  private final double unbounded;
  private final double[] trim;
  private final double[] target;
  private final int[] slots;
  private final double maxCost;

  /**
   * While a window has more left than catching up can spend: what has gone unspent at that pace.
   */
  private final double[] overflow;

  /**
   * Starts untrimmed.
   *
   * @param patience the trim follows the spending of at most about this many queries to each
   *     sensor; infinite for no trim
   */
  public Pacer(Polling polling, Demand demand, double patience) {
    this.polling = polling;
    this.demand = demand;
    SpendingRules rules = polling.rules();
    double round = rules.costOfAll(polling.links().roster());
    double period = Math.max(1, round / Math.max(rules.perSlot(), Double.MIN_NORMAL));
    mostSlots = patience * period;
    leastSlots =
        Double.isInfinite(patience)
            ? patience
            : period * (2 + 10.0 / polling.links().roster().links());
    maxCost = Collections.max(rules.costs());
    unbounded = Math.min(round, rules.queriesPerSlot() * maxCost);
    trim = new double[polling.links().replications()];
    target = new double[trim.length];
    slots = new int[trim.length];
    overflow = new double[trim.length];

    Arrays.fill(trim, 1);
  }

  @Override
  public double price(int replication) {
    Allowance allowance = polling.allowance();
    double affordable = allowance.affordable(replication);
    target[replication] =
        allowance.expires()
            ? Math.min(affordable, MAX_CATCH_UP * polling.rules().perSlot())
            : affordable;
    return target[replication] >= unbounded || overflow[replication] >= maxCost
        ? 0
        : demand.priceFor(replication, target[replication] * trim[replication]);
  }

  @Override
  public double room(int replication) {
    return overflow[replication] >= maxCost ? overflow[replication] : Double.POSITIVE_INFINITY;
  }

  @Override
  public void spent(int replication, double cost) {
    // What would be lost anyway is spent whatever its price, since a trim is too slow for that.
    boolean overflows =
        Double.isFinite(leastSlots)
            && polling.allowance().expires()
            && target[replication] >= MAX_CATCH_UP * polling.rules().perSlot()
            && target[replication] < unbounded;
    overflow[replication] =
        overflows
            ? Math.max(0, Math.min(maxCost, overflow[replication] - cost)) + target[replication]
            : 0;
    if (Double.isFinite(leastSlots) && target[replication] > 0 && target[replication] < unbounded) {
      // The trim settles like a mean over the slots so far.
      double memory = Math.min(mostSlots, leastSlots + slots[replication]++);
      double step = (target[replication] - cost) / polling.rules().perSlot() / memory;
      double trimmed = step > 0 ? trim[replication] * (1 + step) : trim[replication] / (1 - step);
      trim[replication] = Math.max(1 / MOST_TRIM, Math.min(MOST_TRIM, trimmed));
    }
  }
}
