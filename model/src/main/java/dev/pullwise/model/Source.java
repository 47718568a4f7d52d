package dev.pullwise.model;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** A Markov source: the value of each level, and how the level moves from slot to slot. */
public record Source(List<Double> values, Transitions transitions) {
  public Source {
    values = List.copyOf(values);
    if (values.size() != transitions.levels() || !values.stream().allMatch(Double::isFinite)) {
      throw new ModelException(
          "source.values",
          "source.values needs a finite number for each of the "
              + transitions.levels()
              + " levels.");
    }
  }

  /** Spreads the values evenly from 0 to 1. A single level has the value 1. */
  public static Source evenlySpaced(Transitions transitions) {
    int last = transitions.levels() - 1;
    return new Source(
        IntStream.rangeClosed(0, last)
            .mapToObj(level -> last == 0 ? 1.0 : (double) level / last)
            .toList(),
        transitions);
  }

  public int levels() {
    return values.size();
  }

  public double meanValue() {
    double[] law = transitions.stationary();
    return IntStream.range(0, levels()).mapToDouble(level -> law[level] * values.get(level)).sum();
  }

  /**
   * The level of a reading, given the rising readings that part the levels. One on an edge belongs
   * to the level above it.
   */
  public static int levelOf(List<Double> edges, double reading) {
    int found = Collections.binarySearch(edges, reading + 0.0);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
