package dev.pullwise.model.schedule;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;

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
  private final long[] left;
  private int slot;
  private int windowEnd;

  public WindowAllowance(SpendingRules rules, int slots, int replications) {
    this.rules = rules;
    this.slots = slots;
    unit = unitOf(rules);
    unitCost = unit.doubleValue();
    costs =
        rules.costs().stream()
            .mapToLong(cost -> units(BigDecimal.valueOf(cost), RoundingMode.CEILING))
            .toArray();
    left = new long[replications];
  }

  /** Moves to the next slot. A last window that the run cuts short gets its share. */
  public void step() {
    if (++slot > windowEnd && rules.isHard()) {
      int length = Math.max(1, Math.min(rules.windowSlots(), slots - windowEnd));
      windowEnd += length;
      Arrays.fill(left, units(rules.budgetOf(0).allowedOver(length), RoundingMode.FLOOR));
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
    if (!rules.isHard()) {
      return true;
    }
    boolean fits = costs[group] <= left[replication];
    left[replication] -= fits ? costs[group] : 0;
    return fits;
  }

  @Override
  public double affordable(int replication) {
    return rules.isHard() ? left[replication] * unitCost / slotsLeft() : rules.perSlot();
  }

  @Override
  public double slotsLeft() {
    return (rules.isHard() ? windowEnd : slots) - slot + 1.0;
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
