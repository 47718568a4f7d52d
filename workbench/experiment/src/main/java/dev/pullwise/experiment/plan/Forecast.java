package dev.pullwise.experiment.plan;

import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.Sensor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The long-run figures of a plan, as far as its model gives them.
 *
 * @param planned each group's figures in the model, which may leave parts of the scenario out;
 *     empty if there are none
 * @param inexactBecause what keeps those from being exact, to follow the word "since"; empty if
 *     they are
 * @param queryPrice what one more query would add to the aim; NaN unless solved exactly
 * @param history algorithm-1's mean value after each iteration
 * @param costs what one sensor of each group spends per slot, where costs vary; else empty
 */
public record Forecast(
    List<Map<NamedMeasure, Double>> planned,
    String inexactBecause,
    double queryPrice,
    List<Double> history,
    List<Double> costs) {
  public static Forecast none(String because) {
    return of(List.of(), because);
  }

  public static Forecast of(
      List<? extends Map<? extends NamedMeasure, Double>> planned, String inexactBecause) {
    return of(planned, inexactBecause, Double.NaN);
  }

  public static Forecast of(
      List<? extends Map<? extends NamedMeasure, Double>> planned,
      String inexactBecause,
      double queryPrice) {
    return new Forecast(
        planned.stream().<Map<NamedMeasure, Double>>map(LinkedHashMap::new).toList(),
        inexactBecause,
        queryPrice,
        List.of(),
        List.of());
  }

  public Forecast spending(List<Double> perSensor) {
    return new Forecast(planned, inexactBecause, queryPrice, history, perSensor);
  }

  /** What a group of sensors spends per slot. */
  double costOf(int group, Sensor sensor) {
    return costs.isEmpty()
        ? sensor.count()
            * sensor.queryCost()
            * planned.get(group).getOrDefault(Measure.QUERY_RATE, 0.0)
        : sensor.count() * costs.get(group);
  }

  public boolean exact() {
    return inexactBecause.isEmpty();
  }
}
