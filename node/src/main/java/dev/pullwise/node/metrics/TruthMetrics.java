package dev.pullwise.node.metrics;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.estimator.Estimator;
import dev.pullwise.model.measure.Measure;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The referee's means so far, with a gauge for each measure that the run has. */
public final class TruthMetrics {
  private volatile List<Sample> published = List.of();

  public TruthMetrics(Metrics metrics) {
    Gauges.follow(metrics, () -> published);
  }

  public void startRun() {
    published = List.of();
  }

  /** Takes each link's sums over so many slots, and returns the weighted total of each measure. */
  public Map<Measure, Double> publish(
      Map<String, double[]> refereed, Roster roster, int scoredSlots) {
    Map<Measure, Double> totals = new EnumMap<>(Measure.class);
    List<List<Sample>> families = new ArrayList<>();
    refereed.forEach(
        (key, sums) -> {
          Optional<Measure> measure = Measure.named(key);
          if (measure.isPresent() || key.equals(Estimator.ERROR)) {
            double total = roster.weightedSum(sums.length, link -> sums[link]);
            double linkSlots = Math.max(1.0, scoredSlots) * sums.length;
            String help =
                measure.map(Measure::label).orElse("The estimate's error")
                    + ": the mean per slot in the current or last run.";
            measure.ifPresent(known -> totals.put(known, total));
            families.add(Gauges.single("pullwise_" + key, help, total / linkSlots));
            families.add(
                Gauges.bySensor(
                    "pullwise_sensor_" + key,
                    help,
                    roster,
                    () ->
                        roster.bySensor(
                            sums.length, link -> sums[link] * roster.sensors() / linkSlots)));
          }
        });
    published = scoredSlots > 0 ? families.stream().flatMap(List::stream).toList() : List.of();
    return totals;
  }
}
