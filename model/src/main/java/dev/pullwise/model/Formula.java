package dev.pullwise.model;

import java.util.function.DoubleBinaryOperator;
import net.objecthunter.exp4j.Expression;
import net.objecthunter.exp4j.ExpressionBuilder;
import net.objecthunter.exp4j.function.Function;

/** The GoE of holding an update, from its age and its value. */
@FunctionalInterface
public interface Formula {
  double at(int age, double value);

  /** Reads arithmetic on {@code age} and {@code value}, such as {@code value / age}. */
  static Formula parse(String text) {
    if (text.length() > Limits.FORMULA_LENGTH) {
      throw new ModelException(
          "goe.formula",
          "goe.formula has "
              + text.length()
              + " characters, over the limit of "
              + Limits.FORMULA_LENGTH
              + ". Shorten it.");
    }
    Expression expression;
    try {
      expression =
          new ExpressionBuilder(text)
              .variables("age", "value")
              .functions(binary("min", Math::min), binary("max", Math::max))
              // Otherwise "1 000" and "value age" would quietly be products.
              .implicitMultiplication(false)
              .build();
      // Some faults of syntax only show on evaluation.
      evaluate(expression, 1, 1);
    } catch (RuntimeException e) {
      throw new ModelException(
          "goe.formula",
          "goe.formula is \""
              + text
              + "\", which doesn't parse. Use age, value, numbers, + - * / ^, matching brackets and"
              + " functions such as exp, log, sqrt, min and max, as in value * exp(-0.3 * age).");
    }
    return (age, value) -> evaluate(expression, age, value);
  }

  private static double evaluate(Expression expression, int age, double value) {
    synchronized (expression) {
      try {
        return expression.setVariable("age", age).setVariable("value", value).evaluate();
      } catch (ArithmeticException divisionByZero) {
        return Double.NaN;
      }
    }
  }

  private static Function binary(String name, DoubleBinaryOperator operator) {
    return new Function(name, 2) {
      @Override
      public double apply(double... arguments) {
        return operator.applyAsDouble(arguments[0], arguments[1]);
      }
    };
  }
}
