package dev.pullwise.report.page;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.pullwise.experiment.results.Estimate;
import dev.pullwise.files.Json;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A chart as data, which {@code charts.js} draws.
 *
 * @param categories names for the x positions 0, 1 and so on; empty for a numeric axis
 * @param cells a heat map's probabilities at {@code [y - 1][x]}; empty for any other chart
 */
public record Chart(
    String title,
    String caption,
    @JsonProperty("xLabel") String xLabel,
    @JsonProperty("yLabel") String yLabel,
    List<String> categories,
    List<Series> series,
    List<List<Double>> cells) {
  /** How a series is drawn. An interval is a band around a line, and a whisker on anything else. */
  public enum Style {
    LINE,
    DASHED,
    STEPS,
    POINTS,
    CROSSES,
    BARS
  }

  /** A point, with the half-width of its interval or NaN. */
  public record Mark(double x, double y, double ci95) {
    public Mark(double x, double y) {
      this(x, y, Double.NaN);
    }

    public Mark(double x, Estimate y) {
      this(x, y.mean(), y.ci95());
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
        List.of());
  }

  public static <T> Series series(
      String name, Style style, int colour, List<T> items, Function<T, Mark> mark) {
    return new Series(name, style, colour, items.stream().map(mark).toList());
  }

  /** Numbers at x = 1, 2 and so on. */
  public static Series counted(String name, Style style, int colour, List<Double> numbers) {
    return new Series(
        name,
        style,
        colour,
        IntStream.range(0, numbers.size())
            .mapToObj(index -> new Mark(index + 1, numbers.get(index)))
            .toList());
  }

  /** A policy keeps its colour in every chart. */
  public static int colourOf(String policy) {
    return List.of(
            "effect-aware",
            "periodic",
            "binomial",
            "markovian",
            "algorithm-1",
            "qaoi-aware",
            "voi-aware",
            "table")
        .indexOf(policy);
  }

  Chart withCategories(List<String> names) {
    return new Chart(title, caption, xLabel, yLabel, names, series, cells);
  }

  String json() {
    return Json.compact(this);
  }
}
