package dev.pullwise.model;

import dev.pullwise.model.algebra.Expression;
import java.util.List;

/** The GoE of holding an update, from its age and its value. */
@FunctionalInterface
public interface Formula {
  double at(int age, double value);

  /** Reads arithmetic on {@code age} and {@code value}, such as {@code value / age}. */
  static Formula parse(String text) {
    Expression expression =
        Expression.of("goe.formula", text, List.of("age", "value"), "value * exp(-0.3 * age)");
    return (age, value) -> expression.at(age, value);
  }
}
