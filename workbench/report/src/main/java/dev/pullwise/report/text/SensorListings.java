package dev.pullwise.report.text;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A fleet's sensors, as many as a reader can take in. */
public final class SensorListings {
  private static final int FEW = 5;

  private SensorListings() {}

  /** All of a small fleet. Of a larger one, the busiest and the worst served. */
  static List<Listing> extremes(RunResult result) {
    List<RunResult.SensorResult> busiest = busiestFirst(result);
    if (busiest.size() <= 2 * FEW + 2) {
      return busiest.size() < 2
          ? List.of()
          : List.of(of(result, "Sensor", busiest, List.of(result.aim())));
    }
    NamedMeasure aim = result.aim();
    // A sensor of little value has little GoE however well it is served, so there its age tells
    // more.
    List<RunResult.SensorResult> worst =
        busiest.stream()
            .sorted(
                Comparator.comparingDouble(
                    sensor ->
                        aim.needsTruth()
                            ? -sensor.weight() * sensor.measured(aim).mean()
                            : -sensor.measured(Measure.AGE).mean()))
            .limit(FEW)
            .toList();
    return List.of(
        of(result, "Busiest", busiest.subList(0, FEW), List.of(aim)),
        of(result, "Worst served", worst, List.of(aim)));
  }

  public static List<RunResult.SensorResult> busiestFirst(RunResult result) {
    return requireNonNullElse(result.sensors(), List.<RunResult.SensorResult>of()).stream()
        .sorted(
            Comparator.comparingDouble((RunResult.SensorResult sensor) -> -sensor.spent())
                .thenComparingDouble(sensor -> -sensor.measured(Measure.QUERY_RATE).mean()))
        .toList();
  }

  public static Listing of(
      RunResult result,
      String heading,
      List<RunResult.SensorResult> sensors,
      List<NamedMeasure> measures) {
    Map<String, Function<RunResult.SensorResult, String>> columns = new LinkedHashMap<>();
    columns.put(heading, sensor -> StringUtils.abbreviate(sensor.name(), 40));
    columns.put("Weight", sensor -> Text.rounded(sensor.weight(), 3));
    columns.put("Of the budget", sensor -> Text.format("%.2f%%", 100 * share(result, sensor)));
    Stream.concat(Stream.of(Measure.QUERY_RATE, Measure.AGE), measures.stream())
        .distinct()
        .forEach(
            measure ->
                columns.put(
                    measure.label(), sensor -> Text.figure(sensor.measured(measure).mean())));
    return Listing.of(columns, sensors);
  }

  public static double share(RunResult result, RunResult.SensorResult sensor) {
    return sensor.spent() == 0 ? 0 : sensor.spent() / result.budget().allowed();
  }
}
