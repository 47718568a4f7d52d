package dev.pullwise.node.metrics;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The referee's means so far, with a gauge for each measure that the run has. */
public final class TruthMetrics {
  private volatile List<Sample> published = List.of();
  private List<NamedMeasure> measures = List.of();

  public TruthMetrics(Metrics metrics) {
    Gauges.follow(metrics, () -> published);
  }

  public void startRun(List<NamedMeasure> ofRun) {
    measures = ofRun;
    published = List.of();
  }

  /** Takes each link's sums over so many slots, and returns the weighted total of each measure. */
  public Map<NamedMeasure, Double> publish(
      Map<String, double[]> refereed, Roster roster, int scoredSlots) {
    Map<NamedMeasure, Double> totals = new LinkedHashMap<>();
    List<List<Sample>> families = new ArrayList<>();
    for (NamedMeasure measure : measures) {
      String key = measure.key();
      double[] sums = refereed.get(key);
      if (sums != null) {
        double total = roster.weightedSum(sums.length, link -> sums[link]);
        double linkSlots = Math.max(1.0, scoredSlots) * sums.length;
        totals.put(measure, total);
        // A name that the user chose stands in a label, where it can't clash with another metric's.
        boolean builtIn = Measures.BUILT_IN.contains(measure);
        String name = builtIn ? key : "measure";
        String help =
            (builtIn ? measure.label() : "A scenario's own measure")
                + ": the mean per slot in the current or last run.";
        List<Sample> samples =
            new ArrayList<>(Gauges.single("pullwise_" + name, help, total / linkSlots));
        samples.addAll(
            Gauges.bySensor(
                "pullwise_sensor_" + name,
                help,
                roster,
                () ->
                    roster.bySensor(
                        sums.length, link -> sums[link] * roster.sensors() / linkSlots)));
        families.add(
            builtIn
                ? samples
                : samples.stream().map(sample -> sample.with("measure", key)).toList());
      }
    }
    published = scoredSlots > 0 ? families.stream().flatMap(List::stream).toList() : List.of();
    return totals;
  }
}
