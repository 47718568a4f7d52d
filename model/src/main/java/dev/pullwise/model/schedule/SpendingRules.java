package dev.pullwise.model.schedule;

import dev.pullwise.model.Budget;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.fleet.Roster;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one replication may spend.
 *
 * @param costs of a query, for each group of sensors
 * @param windowSlots the budget is hard in each stretch of this many; {@link #NO_WINDOW} for a mean
 *     budget
 * @param queriesPerSlot a cap over all sensors, or {@link #NO_CAP}
 */
public record SpendingRules(
    List<Double> costs, double perSlot, int windowSlots, int queriesPerSlot) {
  public static final int NO_WINDOW = 0;
  public static final int NO_CAP = Integer.MAX_VALUE;

  public SpendingRules {
    costs = List.copyOf(costs);
    costs.forEach(cost -> new Budget(cost, perSlot));
    if (windowSlots < 0 || queriesPerSlot < 1) {
      throw new ModelException(
          "budget", "budget.window and budget.queries_per_slot must be 1 or more.");
    }
  }

  /**
   * So many queries over a run. Each costs as much as the run has slots, which keeps every figure
   * whole.
   */
  public static SpendingRules ofQueries(int queries, int slots) {
    return new SpendingRules(
        List.of((double) slots),
        Math.max(0, queries),
        queries >= slots ? NO_WINDOW : slots,
        NO_CAP);
  }

  public boolean isHard() {
    return windowSlots != NO_WINDOW;
  }

  public boolean isCapped() {
    return queriesPerSlot != NO_CAP;
  }

  /** These rules if they are hard, and else the same budget made hard over a whole run. */
  public SpendingRules hardOver(int slots) {
    return isHard() ? this : withWindow(slots);
  }

  public SpendingRules withWindow(int slots) {
    return new SpendingRules(costs, perSlot, slots, queriesPerSlot);
  }

  /**
   * The cap as a solver sees it, which takes each sensor of a shared link to be asked by itself.
   */
  public int sensorsPerSlot(Roster roster) {
    return isCapped() ? (int) ((long) queriesPerSlot * roster.sensors() / roster.links()) : NO_CAP;
  }

  /** The budget as one group sees it. */
  public Budget budgetOf(int group) {
    return new Budget(costs.get(group), perSlot);
  }

  /** The cost of asking every sensor once. */
  public double costOfAll(Roster roster) {
    return IntStream.range(0, costs.size())
        .mapToDouble(group -> costs.get(group) * roster.linksLedBy(group))
        .sum();
  }

  /** The query rate that each sensor would get if all were asked alike. */
  public double evenRate(Roster roster) {
    double round = costOfAll(roster);
    return Math.min(
        perSlot >= round ? 1 : perSlot / round, (double) queriesPerSlot / roster.links());
  }

  /** The exact cost of each link's queries, in all. */
  public BigDecimal costOf(Roster roster, int[] queries, int fromLink, int toLink) {
    long[] byGroup = new long[costs.size()];
    for (int link = fromLink; link < toLink; link++) {
      byGroup[roster.groupOf(link % roster.sensors())] +=
          roster.leads(link % roster.sensors()) ? queries[link] : 0;
    }
    return IntStream.range(0, byGroup.length)
        .mapToObj(group -> budgetOf(group).costOf(byGroup[group]))
        .reduce(BigDecimal::add)
        .orElseThrow();
  }
}
