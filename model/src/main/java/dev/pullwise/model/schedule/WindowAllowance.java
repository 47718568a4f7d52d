package dev.pullwise.model.schedule;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.internal.budget.Balances;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A budget that is hard in each window of slots. It counts in whole units, so that three queries at
 * 0.1 fit a budget of 0.3.
 */
public final class WindowAllowance implements Allowance {
  private static final BigDecimal MOST_UNITS = BigDecimal.valueOf(Long.MAX_VALUE / 4);

  private final SpendingRules rules;
  private final int slots;
  private final BigDecimal unit;
  private final double unitCost;
  private final long[] costs;
  private final Balances balances;
  private int slot;

  public WindowAllowance(SpendingRules rules, int slots, int replications) {
    this.rules = rules;
    this.slots = slots;
    unit = unitOf(rules);
    unitCost = unit.doubleValue();
    costs =
        rules.costs().stream()
            .mapToLong(cost -> units(BigDecimal.valueOf(cost), RoundingMode.CEILING))
            .toArray();
    balances =
        new Balances(
            replications,
            rules.windowSlots(),
            slots,
            length -> units(rules.budgetOf(0).allowedOver(length), RoundingMode.FLOOR));
  }

  /** Moves to the next slot. A last window that the run cuts short gets its share. */
  public void step() {
    slot++;
    if (rules.isHard()) {
      balances.step();
    }
  }

  /** What a whole window can spend per slot, once what buys no query is taken off. */
  public static double usable(SpendingRules rules) {
    if (!rules.isHard()) {
      return rules.perSlot();
    }
    var first = new WindowAllowance(rules, rules.windowSlots(), 1);
    first.step();
    return Math.min(rules.perSlot(), first.affordable(0));
  }

  @Override
  public boolean take(int replication, int group) {
    return !rules.isHard() || balances.take(replication, costs[group]);
  }

  @API(status = INTERNAL)
  @Override
  public boolean mayRefuse() {
    return rules.isHard();
  }

  @Override
  public double affordable(int replication) {
    return rules.isHard() ? balances.left(replication) * unitCost / slotsLeft() : rules.perSlot();
  }

  @Override
  public double slotsLeft() {
    return rules.isHard() ? balances.slotsLeft() : slots - slot + 1.0;
  }

  @Override
  public boolean expires() {
    return rules.isHard() && rules.windowSlots() < slots;
  }

  /**
   * The greatest amount that all costs are multiples of, unless a window would then hold too many.
   */
  private static BigDecimal unitOf(SpendingRules rules) {
    List<BigDecimal> costs = rules.costs().stream().distinct().map(BigDecimal::valueOf).toList();
    int scale = costs.stream().mapToInt(BigDecimal::scale).max().orElse(0);
    BigInteger common =
        costs.stream()
            .map(cost -> cost.setScale(scale).unscaledValue())
            .reduce(BigInteger.ZERO, BigInteger::gcd);
    return new BigDecimal(common.max(BigInteger.ONE), scale)
        .max(rules.budgetOf(0).allowedOver(rules.windowSlots()).movePointLeft(18));
  }

  private long units(BigDecimal amount, RoundingMode rounding) {
    return amount.divide(unit, 0, rounding).min(MOST_UNITS).longValue();
  }
}
