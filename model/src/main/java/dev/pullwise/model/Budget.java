package dev.pullwise.model;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * What a query costs, and what a link may spend per slot on average. Totals are worked out in
 * decimal, so that three queries at 0.1 do not exceed a budget of 0.3.
 */
public record Budget(double queryCost, double perSlot) {
  public Budget {
    if (!(queryCost >= 0 && perSlot >= 0 && Double.isFinite(queryCost + perSlot))) {
      throw new ModelException(
          "budget", "budget.query_cost and budget.per_slot must be finite, and 0 or more.");
    }
  }

  /** The share of slots that may carry a query. */
  public double queryRate() {
    return perSlot >= queryCost ? 1 : perSlot / queryCost;
  }

  public BigDecimal costOf(long queries) {
    return BigDecimal.valueOf(queryCost).multiply(BigDecimal.valueOf(queries));
  }

  public BigDecimal allowedOver(long slots) {
    return BigDecimal.valueOf(perSlot).multiply(BigDecimal.valueOf(slots));
  }

  /** The most queries that fit the budget of that many slots, at one a slot at most. */
  public long queriesOver(long slots) {
    return perSlot >= queryCost
        ? slots
        : allowedOver(slots).divide(costOf(1), 0, RoundingMode.FLOOR).longValue();
  }
}
