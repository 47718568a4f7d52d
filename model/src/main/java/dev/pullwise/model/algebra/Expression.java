package dev.pullwise.model.algebra;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
 * A user's arithmetic on named numbers. It joins the tokens that exp4j parses, whose own evaluator
 * looks every name up at every call, and can't be shared between threads.
 */
public final class Expression {
  private static final Map<String, Double> CONSTANTS = Map.of("pi", Math.PI, "e", Math.E);
  private static final Map<String, Function> FUNCTIONS =
      Map.of("min", binary("min", Math::min), "max", binary("max", Math::max));

  private final String text;
  private final List<String> names;
  private final ToDoubleFunction<double[]> root;

  private Expression(String text, List<String> names) {
    this.text = text;
    this.names = names;
    Set<String> known = new HashSet<>(names);
    known.addAll(CONSTANTS.keySet());
    Deque<ToDoubleFunction<double[]>> operands = new ArrayDeque<>();
    // With implicit multiplication, "1 000" and "value age" would quietly be products.
    for (Token token : ShuntingYard.convertToRPN(text, FUNCTIONS, Map.of(), known, false)) {
      operands.push(term(token, operands));
    }
    if (operands.size() != 1) {
      throw new IllegalArgumentException("An operator is missing.");
    }
    root = operands.pop();
  }

  /** Parses a key's formula, and blames the key if it can't. */
  public static Expression of(String key, String text, List<String> names, String example) {
    if (text.length() > Limits.FORMULA_LENGTH) {
      throw new ModelException(
          key,
          key
              + " has "
              + text.length()
              + " characters, over the limit of "
              + Limits.FORMULA_LENGTH
              + ". Shorten it.");
    }
    try {
      return new Expression(text, names);
    } catch (RuntimeException e) {
      throw new ModelException(
          key,
          key
              + " is \""
              + text
              + "\", which doesn't parse. Use "
              + String.join(", ", names)
              + ", numbers, + - * / ^, matching brackets and functions such as exp, log, sqrt, min"
              + " and max, as in "
              + example
              + ".");
    }
  }

  public String text() {
    return text;
  }

  /** Takes a number for each name, in their order. */
  public double at(double... numbers) {
    return root.applyAsDouble(numbers);
  }

  private ToDoubleFunction<double[]> term(Token token, Deque<ToDoubleFunction<double[]>> operands) {
    if (token instanceof NumberToken number) {
      return numbers -> number.getValue();
    }
    if (token instanceof VariableToken variable) {
      int index = names.indexOf(variable.getName());
      double constant = CONSTANTS.getOrDefault(variable.getName(), Double.NaN);
      return numbers -> index < 0 ? constant : numbers[index];
    }
    if (token instanceof OperatorToken symbol) {
      Operator operator = symbol.getOperator();
      return call(operator::apply, operator.getNumOperands(), operands);
    }
    Function function = ((FunctionToken) token).getFunction();
    return call(function::apply, function.getNumArguments(), operands);
  }

  private static ToDoubleFunction<double[]> call(
      ToDoubleFunction<double[]> operation, int count, Deque<ToDoubleFunction<double[]>> operands) {
    ToDoubleFunction<double[]> last = operands.pop();
    ToDoubleFunction<double[]> first = count == 2 ? operands.pop() : last;
    return numbers -> {
      double left = first.applyAsDouble(numbers);
      try {
        return operation.applyAsDouble(
            count == 2 ? new double[] {left, last.applyAsDouble(numbers)} : new double[] {left});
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
