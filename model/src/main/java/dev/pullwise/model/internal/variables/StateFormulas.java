package dev.pullwise.model.internal.variables;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.algebra.Expression;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * Works out {@code only_if}, the loss and the cost in one state, and refuses a result that can't
 * be.
 */
final class StateFormulas {
  private final Variables variables;
  private final @Nullable Expression onlyIf;
  private final @Nullable Expression loss;
  private final @Nullable Expression cost;

  StateFormulas(Variables variables) {
    this.variables = variables;
    onlyIf = parse("budget.only_if", variables.onlyIf(), "battery >= 1");
    loss = parse("channel.loss", variables.loss(), "if(jammed, 0.7, 0.1)");
    cost = parse("budget.query_cost", variables.cost(), "if(phase < 2, 0.1, 0.8)");
  }

  boolean mayPull(int[] values) {
    return onlyIf == null
        || checked(
                "budget.only_if",
                onlyIf,
                values,
                Double::isFinite,
                "gives 0 where no pull is allowed, and else 1")
            != 0;
  }

  /** 0 without a formula. */
  double loss(int[] values) {
    return loss == null
        ? 0
        : checked(
            "channel.loss",
            loss,
            values,
            given -> given >= 0 && given <= 1,
            "gives a probability, from 0 to 1, as with min(1, ...)");
  }

  /** 0 without a formula. It has nine decimals, so that costs add up exactly. */
  double cost(int[] values) {
    return cost == null
        ? 0
        : Math.rint(
                StateSpace.BILLION
                    * checked(
                        "budget.query_cost",
                        cost,
                        values,
                        given -> given >= 0 && given <= 1e15,
                        "gives a cost from 0 to 1e15"))
            / StateSpace.BILLION;
  }

  /** A number as a message shows it. */
  static String shown(double number) {
    return Double.isNaN(number)
        ? "no number"
        : number == (long) number ? "" + (long) number : "" + (float) number;
  }

  private @Nullable Expression parse(String key, String text, String example) {
    return text.isEmpty() ? null : Expression.of(key, text, variables.names(), example);
  }

  private double checked(
      String key, Expression formula, int[] values, DoublePredicate valid, String cure) {
    double result = formula.at(Arrays.stream(values).asDoubleStream().toArray());
    if (!valid.test(result)) {
      throw new ModelException(
          key,
          key
              + " is \""
              + formula.text()
              + "\", which gives "
              + shown(result)
              + " where "
              + variables.describe(values)
              + ". Change it so that in every state it "
              + cure
              + ".");
    }
    return result;
  }
}
