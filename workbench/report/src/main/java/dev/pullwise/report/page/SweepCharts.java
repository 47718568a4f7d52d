package dev.pullwise.report.page;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dev.pullwise.experiment.grid.Varied;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.keys.PolicyKeys;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sweep's curves. The key with the most values lies along x, and the others make curves or
 * panels.
 */
final class SweepCharts {
  private static final int MOST_CURVES = 8;
  private static final int MOST_PANELS = 6;
  private static final int MOST_MARKS = 200;
  private static final int MOST_RUNS = 10_000;

  private final List<RunResult> results;
  private final boolean thinned;
  private final String axis;

  /** Empty if the axis is numeric. */
  private final List<String> categories;

  SweepCharts(List<RunResult> all) {
    thinned = all.size() > MOST_RUNS;
    // A stride with no small factor falls on every policy and every value in turn.
    int stride =
        !thinned
            ? 1
            : BigInteger.valueOf(Math.max(12, all.size() / MOST_RUNS))
                .nextProbablePrime()
                .intValue();
    results =
        IntStream.range(0, (all.size() - 1) / stride + 1)
            .mapToObj(index -> all.get(index * stride))
            .toList();
    Function<String, List<Object>> values =
        key -> results.stream().map(result -> result.varied().get(key)).distinct().toList();
    Predicate<String> numeric =
        key -> values.apply(key).stream().allMatch(Number.class::isInstance);
    axis =
        Collections.max(
            results.get(0).varied().keySet(),
            Comparator.<String, Boolean>comparing(
                    key -> numeric.test(key) && values.apply(key).size() > 1)
                .thenComparing(key -> values.apply(key).size()));
    categories =
        numeric.test(axis)
            ? List.of()
            : values.apply(axis).stream().map(Varied::text).limit(MOST_MARKS).toList();
  }

  public List<Page.Section> sections() {
    boolean byPolicy =
        !axis.equals(PolicyKeys.KIND.name())
            && results.stream().map(RunResult::policy).distinct().count() > 1;
    Map<String, List<RunResult>> panels =
        grouped(results, result -> byPolicy ? otherKeys(result) : "");
    return panels.entrySet().stream()
        .limit(MOST_PANELS)
        .map(
            panel -> {
              Map<String, List<RunResult>> curves =
                  grouped(
                      panel.getValue(),
                      result ->
                          byPolicy || otherKeys(result).isEmpty()
                              ? (axis.equals(PolicyKeys.KIND.name()) ? "measured" : result.policy())
                              : otherKeys(result));
              boolean cut =
                  thinned
                      || panels.size() > MOST_PANELS
                      || curves.size() > MOST_CURVES
                      || curves.values().stream().anyMatch(runs -> runs.size() > MOST_MARKS);
              return new Page.Section(
                  "Curves" + (panel.getKey().isEmpty() ? "" : " at " + panel.getKey()),
                  "Bands and whiskers are 95% intervals."
                      + (cut
                          ? " The grid is too large to draw whole; replications.csv holds every"
                              + " run."
                          : ""),
                  List.of(),
                  Stream.concat(
                          Stream.of(results.get(0).aim()),
                          results.stream().flatMap(result -> result.measures().stream()))
                      .distinct()
                      .map(measure -> chart(measure, curves, byPolicy))
                      .toList());
            })
        .toList();
  }

  private Chart chart(NamedMeasure measure, Map<String, List<RunResult>> curves, boolean byPolicy) {
    List<Chart.Series> series = new ArrayList<>();
    curves.entrySet().stream()
        .limit(MOST_CURVES)
        .forEach(
            curve -> {
              List<RunResult> runs =
                  curve.getValue().stream()
                      .filter(result -> x(result) >= 0 || categories.isEmpty())
                      .sorted(Comparator.comparingDouble(this::x))
                      .toList();
              int stride = (runs.size() - 1) / MOST_MARKS + 1;
              series.add(
                  Chart.series(
                      curve.getKey(),
                      categories.isEmpty() && runs.size() > 1
                          ? Chart.Style.LINE
                          : Chart.Style.POINTS,
                      byPolicy ? Chart.colourOf(curve.getKey()) : series.size(),
                      IntStream.range(0, runs.size())
                          .filter(index -> index % stride == 0)
                          .mapToObj(runs::get)
                          .toList(),
                      result -> new Chart.Mark(x(result), result.measured(measure))));
            });
    return Chart.of(measure.label() + " against " + axis, "", axis, measure.label(), series)
        .withCategories(categories);
  }

  private double x(RunResult result) {
    Object value = requireNonNull(result.varied().get(axis));
    return categories.isEmpty()
        ? ((Number) value).doubleValue()
        : categories.indexOf(Varied.text(value));
  }

  private String otherKeys(RunResult result) {
    Map<String, Object> others = new LinkedHashMap<>(result.varied());
    others.remove(axis);
    others.remove(PolicyKeys.KIND.name());
    return Varied.label(others);
  }

  private static Map<String, List<RunResult>> grouped(
      List<RunResult> runs, Function<RunResult, String> name) {
    return runs.stream().collect(groupingBy(name, LinkedHashMap::new, Collectors.toList()));
  }
}
