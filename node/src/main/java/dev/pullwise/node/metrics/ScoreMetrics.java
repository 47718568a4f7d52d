package dev.pullwise.node.metrics;

import java.math.BigDecimal;

/**
 * GoE, age and cost. The thread that ticks publishes them now and then, so a scrape never touches a
 * run.
 */
public final class ScoreMetrics {
  /**
   * A run so far, summed over its links.
   *
   * @param ageCounts slots that ended at each age, at {@code age - 1}
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Totals(
      long slots, double goe, double age, long[] ageCounts, BigDecimal spent, BigDecimal allowed) {}

  private static final Totals NOTHING =
      new Totals(0, 0, 0, new long[0], BigDecimal.ZERO, BigDecimal.ZERO);

  private final Histogram ages;
  private Totals last = NOTHING;
  private volatile double meanGoe;
  private volatile BigDecimal spent = BigDecimal.ZERO;
  private volatile BigDecimal allowed = BigDecimal.ZERO;

  public ScoreMetrics(Metrics metrics) {
    ages =
        new Histogram(
            metrics,
            "pullwise_age_slots",
            "The age at the end of each slot.",
            1,
            2,
            3,
            4,
            6,
            8,
            12,
            16,
            32,
            64,
            128,
            256,
            1024);
    metrics.gauge("pullwise.goe", "Mean GoE per slot in the current or last run.", () -> meanGoe);
    metrics.counter(
        "pullwise.cost.spent", "The cost of the queries sent.", () -> spent.doubleValue());
    metrics.counter(
        "pullwise.cost.allowed", "The budget of the slots scored.", () -> allowed.doubleValue());
  }

  public void startRun() {
    last = NOTHING;
  }

  /** Keeps {@code now}, so its array must be a copy. */
  public synchronized void publish(Totals now) {
    for (int bin = 0; bin < now.ageCounts().length; bin++) {
      long added =
          now.ageCounts()[bin] - (bin < last.ageCounts().length ? last.ageCounts()[bin] : 0);
      ages.observe(bin + 1, added, bin == 0 ? now.age() - last.age() : 0);
    }
    meanGoe = now.slots() == 0 ? 0 : now.goe() / now.slots();
    spent = spent.add(now.spent().subtract(last.spent()));
    allowed = allowed.add(now.allowed().subtract(last.allowed()));
    last = now;
  }
}
