package dev.pullwise.poll.quota;

import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.sensing.device.Device;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * The quotas as the allowance of a scheduler, which counts in queries.
 *
 * @param shares the part of each quota that these devices may use
 * @param slotMillis the length of a slot
 * @param books a query to this sensor in the ledger, if its device may be asked
 */
public record QuotaAllowance(
    Ledger ledger,
    List<Device> devices,
    Map<Quota, Double> shares,
    double slotMillis,
    IntPredicate books)
    implements Allowance {
  /** A sliding window is kept about this much short of full, so that a lively moment finds room. */
  private static final double HEADROOM = 0.02;

  /**
   * The pace doubles where a further share of this size is spare, and slows to no less than half.
   */
  private static final double RANGE = 0.06;

  private static final double LEAST_PACE = 0.5;

  /** Each real sensor is a group of its own. */
  @Override
  public boolean take(int replication, int group) {
    return books.test(group);
  }

  @Override
  public boolean expires() {
    return true;
  }

  @Override
  public double affordable(int replication) {
    return slotMillis * Math.min(countedRate(), reportedRate());
  }

  /** The queries a millisecond that the count here affords. */
  public double countedRate() {
    return shares.keySet().stream().mapToDouble(this::shareOfRate).min().orElseThrow();
  }

  /** The same by the server's counts, or infinity if there are none. */
  public double reportedRate() {
    return ledger
        .servers()
        .remaining(devices)
        .mapToDouble(left -> left.requests() / Math.max(slotMillis, (double) left.millis()))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * Whether each quota that resets has a query left over, if every device is asked once in each
   * whole period from this time until the reset.
   */
  public boolean hasOneToSpare(long from, double period) {
    return shares.keySet().stream()
        .filter(quota -> quota.resets() != null)
        .allMatch(
            quota -> {
              double periods = Math.floor((ledger.now() + ledger.untilRoom(quota) - from) / period);
              return ledger.left(quota) * shares.getOrDefault(quota, 1.0)
                  >= periods * devices.size() + 1;
            });
  }

  /** The slots over which the tightest quota reckons. */
  @Override
  public double slotsLeft() {
    Quota tightest =
        Collections.min(shares.keySet(), Comparator.comparingDouble(this::shareOfRate));
    return Math.max(
        1,
        (tightest.resets() == null ? tightest.per().toMillis() : ledger.untilFreed(tightest))
            / slotMillis);
  }

  private double shareOfRate(Quota quota) {
    return shares.getOrDefault(quota, 1.0) * rate(quota);
  }

  private double rate(Quota quota) {
    int left = ledger.left(quota);
    double untilFreed = (double) ledger.untilFreed(quota);
    if (quota.resets() != null) {
      return left / Math.max(slotMillis, untilFreed);
    }
    // Time in which nothing was sent, as before a start, is not made up for.
    double spare = (left - quota.rate() * untilFreed + 1) / quota.usable();
    return quota.rate() * Math.max(LEAST_PACE, 1 + (spare - HEADROOM) / RANGE);
  }
}
