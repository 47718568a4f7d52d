package dev.pullwise.report.page;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.files.Json;
import dev.pullwise.scenario.Dates;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A chart as data, which {@code charts.js} draws.
 *
 * @param categories names for the x positions 0, 1 and so on; empty for a numeric axis
 * @param cells a heat map's shades from 0 to 1, at {@code [y - 1][x]}; empty for any other chart
 * @param rows names for a heat map's rows; empty where they are ages
 * @param spanned numbers that the y axis must reach, whatever the marks
 * @param zooms whether dragging across it zooms in
 * @param dates where the x axis counts slots, the dates to label it with
 */
public record Chart(
    String title,
    String caption,
    @JsonProperty("xLabel") String xLabel,
    @JsonProperty("yLabel") String yLabel,
    List<String> categories,
    List<Series> series,
    List<List<Double>> cells,
    List<String> rows,
    List<Double> spanned,
    boolean zooms,
    @Nullable Dates dates) {
  /**
   * How a series is drawn. An interval is a band around a line, and a whisker on anything else. A
   * rug is a tick on the x axis for each mark.
   */
  public enum Style {
    LINE,
    DASHED,
    /** Evenly spaced values, each drawn across its own place. */
    STEPS,
    /** Values at any times, each drawn until the next. */
    HELD,
    POINTS,
    CROSSES,
    BARS,
    RUG
  }

  /** A point, with the half-width of its interval or NaN. */
  public record Mark(double x, double y, double ci95) {
    public Mark(double x, double y) {
      this(x, y, Double.NaN);
    }

    public Mark(double x, MeanWithInterval y) {
      this(x, y.mean(), y.ci95());
    }

    /** As few characters as will do, since a long run has thousands. */
    @JsonValue
    List<Number> numbers() {
      return DoubleStream.of(x, y, ci95)
          .limit(Double.isNaN(ci95) ? 2 : 3)
          .<Number>mapToObj(
              number ->
                  number == (int) number
                      ? Integer.valueOf((int) number)
                      : (Number) Double.valueOf(number))
          .toList();
    }
  }

  /** The colour is an index into the palette, or {@link #GREY}. */
  public record Series(String name, Style style, int colour, List<Mark> marks) {}

  public static final int GREY = -1;

  public static Chart of(
      String title, String caption, String xLabel, String yLabel, List<Series> series) {
    return new Chart(
        title,
        caption,
        xLabel,
        yLabel,
        List.of(),
        series.stream()
            .filter(each -> each.marks().stream().anyMatch(mark -> Double.isFinite(mark.y())))
            .toList(),
        List.of(),
        List.of(),
        List.of(),
        false,
        null);
  }

  static Chart heatMap(
      String title,
      String caption,
      String xLabel,
      String yLabel,
      List<String> columns,
      List<String> rows,
      List<List<Double>> cells) {
    return new Chart(
        title, caption, xLabel, yLabel, columns, List.of(), cells, rows, List.of(), false, null);
  }

  public static <T> Series series(
      String name, Style style, int colour, List<T> items, Function<T, Mark> mark) {
    return new Series(name, style, colour, items.stream().map(mark).toList());
  }

  /** Numbers at x = 1, 2 and so on. */
  public static Series counted(String name, Style style, int colour, List<Double> numbers) {
    return spaced(name, style, colour, 1, 1, numbers);
  }

  static Series spaced(
      String name,
      Style style,
      int colour,
      double first,
      double step,
      List<? extends Number> numbers) {
    return new Series(
        name,
        style,
        colour,
        IntStream.range(0, numbers.size())
            .mapToObj(index -> new Mark(first + index * step, numbers.get(index).doubleValue()))
            .toList());
  }

  /** A policy keeps its colour in every chart. */
  public static int colourOf(String policy) {
    return builtIn(policy).orElse(PolicyKind.OWN).colour();
  }

  /**
   * Policies with names of the user's own take, in turn, the colours that no other in the chart
   * has.
   */
  static int colourOf(String policy, List<String> all) {
    List<String> named = all.stream().filter(name -> builtIn(name).isEmpty()).toList();
    List<Integer> taken =
        all.stream().flatMap(name -> builtIn(name).stream()).map(PolicyKind::colour).toList();
    return named.contains(policy)
        ? IntStream.iterate(PolicyKind.OWN.colour(), colour -> colour >= 0, colour -> colour - 1)
            .filter(colour -> !taken.contains(colour))
            .skip(named.indexOf(policy))
            .findFirst()
            .orElse(GREY)
        : colourOf(policy);
  }

  private static Optional<PolicyKind> builtIn(String policy) {
    return PolicyKind.named().stream().filter(kind -> kind.toString().equals(policy)).findFirst();
  }

  Chart withCategories(List<String> names) {
    return new Chart(
        title, caption, xLabel, yLabel, names, series, cells, rows, spanned, zooms, dates);
  }

  Chart spanning(List<Double> numbers) {
    return new Chart(
        title,
        caption,
        xLabel,
        yLabel,
        categories,
        series,
        cells,
        rows,
        List.of(Collections.min(numbers), Collections.max(numbers)),
        zooms,
        dates);
  }

  Chart zooming() {
    return new Chart(
        title, caption, xLabel, yLabel, categories, series, cells, rows, spanned, true, dates);
  }

  Chart dated(@Nullable Dates known) {
    return new Chart(
        title, caption, xLabel, yLabel, categories, series, cells, rows, spanned, zooms, known);
  }

  String json() {
    return Json.compact(this);
  }
}
