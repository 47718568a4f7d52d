package dev.pullwise.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import net.objecthunter.exp4j.function.Function;
import net.objecthunter.exp4j.operator.Operator;
import net.objecthunter.exp4j.shuntingyard.ShuntingYard;
import net.objecthunter.exp4j.tokenizer.FunctionToken;
import net.objecthunter.exp4j.tokenizer.NumberToken;
import net.objecthunter.exp4j.tokenizer.OperatorToken;
import net.objecthunter.exp4j.tokenizer.Token;
import net.objecthunter.exp4j.tokenizer.VariableToken;

/**
 * Joins the tokens that exp4j parses into a formula. Its own evaluator looks every name up at every
 * call, and can't be shared between threads.
 */
final class Arithmetic {
  private static final Map<String, Formula> NAMES =
      Map.of(
          "age", (age, value) -> age,
          "value", (age, value) -> value,
          "pi", (age, value) -> Math.PI,
          "e", (age, value) -> Math.E);
  private static final Map<String, Function> FUNCTIONS =
      Map.of("min", binary("min", Math::min), "max", binary("max", Math::max));

  private Arithmetic() {}

  /** Throws some {@link RuntimeException} if the text doesn't parse. */
  static Formula of(String text) {
    Deque<Formula> operands = new ArrayDeque<>();
    // With implicit multiplication, "1 000" and "value age" would quietly be products.
    for (Token token :
        ShuntingYard.convertToRPN(text, FUNCTIONS, Map.of(), NAMES.keySet(), false)) {
      operands.push(term(token, operands));
    }
    if (operands.size() != 1) {
      throw new IllegalArgumentException("An operator is missing.");
    }
    return operands.pop();
  }

  private static Formula term(Token token, Deque<Formula> operands) {
    if (token instanceof NumberToken number) {
      return (age, value) -> number.getValue();
    }
    if (token instanceof VariableToken variable) {
      return requireNonNull(NAMES.get(variable.getName()));
    }
    if (token instanceof OperatorToken symbol) {
      Operator operator = symbol.getOperator();
      return call(operator::apply, operator.getNumOperands(), operands);
    }
    Function function = ((FunctionToken) token).getFunction();
    return call(function::apply, function.getNumArguments(), operands);
  }

  private static Formula call(
      ToDoubleFunction<double[]> operation, int count, Deque<Formula> operands) {
    Formula[] arguments = new Formula[count];
    for (int index = count - 1; index >= 0; index--) {
      arguments[index] = operands.pop();
    }
    return (age, value) -> {
      double[] numbers = new double[count];
      for (int index = 0; index < count; index++) {
        numbers[index] = arguments[index].at(age, value);
      }
      try {
        return operation.applyAsDouble(numbers);
      } catch (ArithmeticException divisionByZero) {
        return Double.NaN;
      }
    };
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
