package dev.pullwise.model.internal.variables;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Formula;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.algebra.Expression;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A GoE formula that may read the variables. As a plain {@link Formula} it is that of the start.
 */
@API(status = INTERNAL)
public record StateGoe(Expression expression, StateSpace space) implements Formula {
  public static StateGoe parse(String text, StateSpace space) {
    return new StateGoe(
        Expression.of(
            "goe.formula",
            text,
            space.variables().namesAfter("age", "value"),
            "value * exp(-0.3 * age)"),
        space);
  }

  @Override
  public double at(int age, double value) {
    return expression.at(space.numbersAfter(space.start(), age, value));
  }

  /** Its result at each age and column. */
  public double[] held(int maxAge, List<Double> values) {
    int columns = space.size() * values.size();
    double[] held = new double[maxAge * columns];
    for (int cell = 0; cell < held.length; cell++) {
      int age = cell / columns + 1;
      int state = cell % columns / values.size();
      double value = values.get(cell % values.size());
      held[cell] = expression.at(space.numbersAfter(state, age, value));
      if (!(Math.abs(held[cell]) < 1e100)) {
        throw new ModelException(
            "goe.formula",
            "goe.formula is \""
                + expression.text()
                + "\", which gives "
                + StateFormulas.shown(held[cell])
                + " where age = "
                + age
                + ", value = "
                + StateFormulas.shown(value)
                + ", "
                + space.describe(state)
                + ". Change it so that it is finite (within 1e100) in every state.");
      }
    }
    return held;
  }
}
