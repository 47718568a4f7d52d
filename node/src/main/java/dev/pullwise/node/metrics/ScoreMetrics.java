package dev.pullwise.node.metrics;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * GoE, age and cost. The thread that ticks publishes them now and then, so a scrape never touches a
 * run.
 */
public final class ScoreMetrics {
  private final Histogram ages;

  private long[] lastAgeCounts = new long[Tally.AGE_BINS];
  private double lastAgeTotal;
  private BigDecimal spentBefore = BigDecimal.ZERO;
  private BigDecimal allowedBefore = BigDecimal.ZERO;
  private volatile List<Sample> published = List.of();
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
    Gauges.follow(metrics, () -> published);
    metrics.add(
        "pullwise_cost_spent_total",
        "The cost of the queries and pushes sent.",
        () -> spent.doubleValue());
    metrics.add(
        "pullwise_cost_allowed_total",
        "The budget of the slots that have ended.",
        () -> allowed.doubleValue());
  }

  public synchronized void startRun() {
    lastAgeCounts = new long[Tally.AGE_BINS];
    lastAgeTotal = 0;
    published = List.of();
    spentBefore = spent;
    allowedBefore = allowed;
  }

  /** Takes a run's tally after so many slots, and returns its weighted totals of GoE and age. */
  public synchronized Map<NamedMeasure, Double> publish(
      Tally tally, Roster roster, ActuationRole.Orders orders, int slots) {
    for (int bin = 0; bin < Tally.AGE_BINS; bin++) {
      ages.observe(
          bin + 1,
          tally.ageCounts[bin] - lastAgeCounts[bin],
          bin == 0 ? tally.ageTotal() - lastAgeTotal : 0);
    }
    lastAgeCounts = tally.ageCounts.clone();
    lastAgeTotal = tally.ageTotal();
    int replications = tally.links() / roster.sensors();
    double scored = Math.max(1.0, slots - orders.warmUp()) * replications;
    double goe = roster.weightedSum(tally.links(), link -> tally.goeSum[link]);

    BigDecimal cost = tally.costOf(orders.rules(), roster, 0, tally.links());
    BigDecimal budget = orders.rules().budgetOf(0).allowedOver((long) slots * replications);
    spent = spentBefore.add(cost);
    allowed = allowedBefore.add(budget);
    List<Sample> now = new ArrayList<>();
    now.addAll(
        Gauges.single(
            "pullwise_budget_used_ratio",
            "The cost of the current or last run over its budget so far.",
            cost.signum() == 0 ? 0 : cost.doubleValue() / budget.doubleValue()));
    now.addAll(
        Gauges.bySensor(
            "pullwise_sensor_queries",
            "Queries and pushes in the current or last run.",
            roster,
            () -> roster.bySensor(tally.queries)));
    if (slots > orders.warmUp()) {
      String help = "Mean GoE per slot in the current or last run.";
      now.addAll(Gauges.single("pullwise_goe", help, goe / scored / roster.sensors()));
      now.addAll(
          Gauges.bySensor(
              "pullwise_sensor_goe",
              help,
              roster,
              () -> roster.bySensor(tally.links(), link -> tally.goeSum[link] / scored)));
      now.addAll(
          Gauges.bySensor(
              "pullwise_sensor_age_slots",
              "Mean age in the current or last run.",
              roster,
              () -> roster.bySensor(tally.links(), link -> tally.ageSum[link] / scored)));
    }
    published = now;
    return Map.of(
        Measure.GOE,
        goe,
        Measure.AGE,
        roster.weightedSum(tally.links(), link -> (double) tally.ageSum[link]));
  }
}
