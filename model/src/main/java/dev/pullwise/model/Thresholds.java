package dev.pullwise.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The paper's two views of a table. A view exists only where it is exact, given that the state at a
 * threshold may toss a coin.
 */
public final class Thresholds {
  /**
   * At one level: silent before {@code age}, pulling there with {@code probability}, and always
   * after.
   */
  public record FromAge(int age, double probability) {}

  /**
   * At one age: pulling always below {@code value}, at it with {@code probability}, and never
   * above. The probability is 0 for an age at which the table is silent throughout.
   */
  public record UpToValue(double value, double probability) {}

  private Thresholds() {}

  /** An age per level (the paper's equation 7). */
  public static Optional<List<FromAge>> agePerLevel(Table table) {
    List<FromAge> thresholds = new ArrayList<>();
    for (int level = 0; level < table.levels(); level++) {
      int first = 1;
      while (first < table.maxAge() && table.pullProbability(first, level) == 0) {
        first++;
      }
      for (int age = Math.min(first + 1, table.maxAge()); age <= table.maxAge(); age++) {
        if (table.pullProbability(age, level) < 1) {
          return Optional.empty();
        }
      }
      thresholds.add(new FromAge(first, table.pullProbability(first, level)));
    }
    return Optional.of(thresholds);
  }

  /** A value per age (the paper's equation 8). */
  public static Optional<List<UpToValue>> valuePerAge(Table table, List<Double> values) {
    List<UpToValue> thresholds = new ArrayList<>();
    for (List<Double> row : table.rows()) {
      var top = new UpToValue(Collections.min(values), 0);
      for (int level = 0; level < row.size(); level++) {
        if (row.get(level) > 0 && values.get(level) >= top.value()) {
          top = new UpToValue(values.get(level), row.get(level));
        }
      }
      for (int level = 0; level < row.size(); level++) {
        double value = values.get(level);
        double implied = value < top.value() ? 1 : value > top.value() ? 0 : top.probability();
        if (row.get(level) != implied) {
          return Optional.empty();
        }
      }
      thresholds.add(top);
    }
    return Optional.of(thresholds);
  }
}
