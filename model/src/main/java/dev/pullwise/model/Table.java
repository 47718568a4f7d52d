package dev.pullwise.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** A pull probability for each age and level. The last row also serves every greater age. */
public final class Table {
  private final int levels;
  private final int maxAge;
  private final double[] cells;

  /** Takes the probabilities age by age, and level by level within an age. */
  public Table(double[] cells, int levels) {
    if (levels < 1 || cells.length == 0 || cells.length % levels != 0) {
      throw new ModelException(
          "policy", cells.length + " probabilities do not fill rows of " + levels + " levels.");
    }
    for (double cell : cells) {
      ModelException.checkProbability("policy", cell);
    }
    this.levels = levels;
    this.maxAge = cells.length / levels;
    this.cells = cells.clone();
  }

  /** A pull probability as a function of the state. */
  @FunctionalInterface
  public interface Rule {
    double at(int age, int level);
  }

  public static Table of(int maxAge, int levels, Rule rule) {
    double[] cells = new double[maxAge * levels];
    Arrays.setAll(cells, state -> rule.at(state / levels + 1, state % levels));
    return new Table(cells, levels);
  }

  /** Pulls at each level from that level's age on. */
  public static Table pullingFrom(List<Integer> ages) {
    if (ages.isEmpty() || Collections.min(ages) < 1) {
      throw new ModelException(
          "policy.pull_from_age", "policy.pull_from_age needs an age of 1 or more for each level.");
    }
    return of(Collections.max(ages), ages.size(), (age, level) -> age >= ages.get(level) ? 1 : 0);
  }

  public int levels() {
    return levels;
  }

  public int maxAge() {
    return maxAge;
  }

  /** Ages count from 1 and levels from 0. */
  public double pullProbability(int age, int level) {
    return cells[(Math.min(age, maxAge) - 1) * levels + Objects.checkIndex(level, levels)];
  }

  /** Decides one slot, given a {@code coin} drawn uniformly from [0, 1). */
  public boolean shouldPull(int age, int level, double coin) {
    return coin < pullProbability(age, level);
  }

  /** The same decisions, without the rows that only repeat the one before them to the end. */
  public Table trimmed() {
    int end = cells.length;
    while (end > levels
        && Arrays.equals(cells, end - 2 * levels, end - levels, cells, end - levels, end)) {
      end -= levels;
    }
    return new Table(Arrays.copyOf(cells, end), levels);
  }

  /** The probabilities, as the constructor takes them. */
  public double[] cells() {
    return cells.clone();
  }

  /** The probabilities, at {@code [age - 1][level]}. */
  public List<List<Double>> rows() {
    return IntStream.range(0, maxAge)
        .mapToObj(row -> Arrays.stream(cells, row * levels, (row + 1) * levels).boxed().toList())
        .toList();
  }
}
