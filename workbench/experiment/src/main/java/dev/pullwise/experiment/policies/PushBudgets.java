package dev.pullwise.experiment.policies;

import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.push.Share;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.scenario.Scenario;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Divides the budget among sensors that push. A sensor knows nothing of the others, so each is
 * given its share beforehand.
 */
final class PushBudgets {
  private final Scenario scenario;
  private final List<SensorModel> models;
  private final SpendingRules budget;

  PushBudgets(Scenario scenario, List<SensorModel> models) {
    this.scenario = scenario;
    this.models = models;
    budget = scenario.budget();
  }

  /**
   * Whole sends in each window. What rounding down leaves goes to the groups that it took most
   * from.
   *
   * @param reserve the part of each share that is spread evenly over its window
   */
  List<Share> shares(double[] wanted, SpendingRules rules, double reserve) {
    if (!rules.isHard()) {
      return Collections.nCopies(wanted.length, Share.UNCOUNTED);
    }
    int window = rules.windowSlots();
    double[] rates = scaled(wanted);
    int[] sends =
        Arrays.stream(rates).mapToInt(rate -> (int) (rate * window * (1 - 1e-12))).toArray();
    IntFunction<BigDecimal> round =
        group -> rules.budgetOf(group).costOf(scenario.roster().linksLedBy(group));
    BigDecimal left = rules.budgetOf(0).allowedOver(window);
    for (int group = 0; group < sends.length; group++) {
      left = left.subtract(round.apply(group).multiply(BigDecimal.valueOf(sends[group])));
    }
    for (int group :
        IntStream.range(0, sends.length)
            .boxed()
            .sorted(Comparator.comparingDouble(each -> sends[each] / rates[each]))
            .toList()) {
      if (sends[group] < window && round.apply(group).compareTo(left) <= 0) {
        left = left.subtract(round.apply(group));
        sends[group]++;
      }
    }
    giveEachOne(sends, round, left);
    if (budget.perSlot() > 0 && Arrays.stream(sends).anyMatch(count -> count == 0)) {
      throw new ModelException(
          scenario.hasWindows() ? "budget.window" : "budget.per_slot",
          "Each sensor that pushes keeps its own share of the budget, and one's share of "
              + Text.count(window, "slot")
              + " buys no send. Raise budget.per_slot"
              + (scenario.hasWindows() ? " or budget.window." : " or slots."));
    }
    Roster roster = scenario.roster();
    return IntStream.range(0, sends.length)
        .mapToObj(
            group ->
                Share.of(
                    sends[roster.groupOf(roster.leaderOf(roster.firstOf(group)))], window, reserve))
        .toList();
  }

  /**
   * A group that would never send gets one send from those that have most, if they can spare it.
   */
  private static void giveEachOne(int[] sends, IntFunction<BigDecimal> round, BigDecimal unspent) {
    BigDecimal left = unspent;
    for (int group = 0; group < sends.length; group++) {
      while (sends[group] == 0 && round.apply(group).compareTo(left) > 0) {
        int richest =
            IntStream.range(0, sends.length)
                .filter(each -> round.apply(each).signum() > 0)
                .boxed()
                .max(Comparator.comparingInt(each -> sends[each]))
                .orElse(group);
        if (sends[richest] <= 1) {
          return;
        }
        sends[richest]--;
        left = left.add(round.apply(richest));
      }
      if (sends[group] == 0) {
        sends[group] = 1;
        left = left.subtract(round.apply(group));
      }
    }
  }

  /** In proportion, so that they spend the whole budget. */
  double[] scaled(double[] rates) {
    double cost = costOf(group -> rates[group]);
    return IntStream.range(0, rates.length)
        .mapToDouble(
            group ->
                costOfRate(group) == 0 || cost == 0
                    ? 1
                    : Math.max(1e-9, Math.min(1, rates[group] * budget.perSlot() / cost)))
        .toArray();
  }

  /** What all groups spend in a slot, if each sends at its rate. */
  double costOf(IntToDoubleFunction rate) {
    return IntStream.range(0, models.size())
        .mapToDouble(group -> costOfRate(group) * rate.applyAsDouble(group))
        .sum();
  }

  private double costOfRate(int group) {
    return scenario.roster().linksLedBy(group) * budget.costs().get(group);
  }

  PushOrders orders(int group, PushRule rule, Share share) {
    Sensor sensor = models.get(group).sensor();
    return new PushOrders(rule, share, sensor.truth().readings(), sensor.delay().maxSlots());
  }
}
