package dev.pullwise.node.metrics;

import dev.pullwise.model.measure.NamedMeasure;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * When a run sums its links for the metrics. That takes as long as a slot does, so it is done at a
 * slot's end, and seldom. A ping gets the means of the last time, whatever the number of links.
 */
public final class Publishing {
  private static final long LEAST_PAUSE_NANOS = 200_000_000;
  private static final int PAUSE_OVER_WORK = 10;

  private final int warmUp;
  private final Supplier<Map<NamedMeasure, Double>> publish;
  private Map<NamedMeasure, Double> totals = Map.of();
  private int slotOfTotals;
  private long dueNanos = System.nanoTime();

  /**
   * @param publish brings the metrics up to date, and returns each measure's total so far
   */
  public Publishing(int warmUp, Supplier<Map<NamedMeasure, Double>> publish) {
    this.warmUp = warmUp;
    this.publish = publish;
  }

  public void afterSlot(int slot) {
    if (System.nanoTime() - dueNanos >= 0) {
      now(slot);
    }
  }

  public void now(int slot) {
    long start = System.nanoTime();
    totals = publish.get();
    slotOfTotals = slot;
    long end = System.nanoTime();
    dueNanos = end + Math.max(LEAST_PAUSE_NANOS, PAUSE_OVER_WORK * (end - start));
  }

  /** The latest means, times the slots scored up to this one. NaN while no mean is known. */
  public Map<NamedMeasure, Double> totalsAt(int slot) {
    double scale =
        slotOfTotals > warmUp ? (double) (slot - warmUp) / (slotOfTotals - warmUp) : Double.NaN;
    Map<NamedMeasure, Double> scaled = new LinkedHashMap<>();
    totals.forEach((measure, total) -> scaled.put(measure, total * scale));
    return scaled;
  }
}
