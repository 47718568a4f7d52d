package dev.pullwise.model.algebra;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import net.objecthunter.exp4j.function.Function;
import net.objecthunter.exp4j.operator.Operator;
import net.objecthunter.exp4j.shuntingyard.ShuntingYard;
import net.objecthunter.exp4j.tokenizer.FunctionToken;
import net.objecthunter.exp4j.tokenizer.NumberToken;
import net.objecthunter.exp4j.tokenizer.OperatorToken;
import net.objecthunter.exp4j.tokenizer.Token;
import net.objecthunter.exp4j.tokenizer.VariableToken;
import org.apiguardian.api.API;

/**
 * A user's arithmetic on named numbers. It joins the tokens that exp4j parses, whose own evaluator
 * looks every name up at every call, and can't be shared between threads.
 */
public final class Expression {
  /** Says how each {@code chance(p)} of a formula comes out. */
  @API(status = INTERNAL)
  @FunctionalInterface
  public interface Draws {
    /** Returns 0 or 1. The places where a formula has {@code chance} are numbered from 0. */
    double at(int place, double probability);
  }

  @FunctionalInterface
  private interface Term {
    double at(double[] numbers, Draws draws);
  }

  private static final Draws NO_DRAWS = (place, probability) -> Double.NaN;

  private final String text;
  private final List<String> names;
  private final Set<String> used = new HashSet<>();
  private final Term root;
  private int chances;

  private Expression(String text, List<String> names) {
    this.text = text;
    this.names = names;
    Set<String> known = new HashSet<>(names);
    known.addAll(Grammar.CONSTANTS.keySet());
    Deque<Term> operands = new ArrayDeque<>();
    // With implicit multiplication, "1 000" and "value age" would quietly be products.
    for (Token token :
        ShuntingYard.convertToRPN(text, Grammar.FUNCTIONS, Grammar.COMPARISONS, known, false)) {
      operands.push(term(token, operands));
    }
    if (operands.size() != 1) {
      throw new IllegalArgumentException("An operator is missing.");
    }
    root = operands.pop();
  }

  /** Parses a key's formula, and blames the key if it can't. */
  public static Expression of(String key, String text, List<String> names, String example) {
    Expression parsed = withChance(key, text, names, example);
    if (parsed.chances > 0) {
      throw new ModelException(
          key,
          key
              + " is \""
              + text
              + "\", but chance may stand only in a variable's next. Declare a variable, as in"
              + " coin: {next: \"chance(0.5)\"}, and use its name here.");
    }
    return parsed;
  }

  /** The same for a formula that may hold {@code chance(p)}. */
  @API(status = INTERNAL)
  public static Expression withChance(String key, String text, List<String> names, String example) {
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
    String fault = Grammar.faultIn(text, names);
    try {
      if (fault.isEmpty()) {
        return new Expression(text, names);
      }
    } catch (RuntimeException e) {
      // The parser's own words mean nothing to a user.
      fault = "";
    }
    throw new ModelException(
        key,
        key
            + " is \""
            + text
            + "\", which doesn't parse. "
            + fault
            + "Use "
            + names.stream().map(name -> name + ", ").collect(Collectors.joining())
            + "numbers, + - * / ^ %, comparisons such as <= and ==, matching brackets and functions"
            + " such as if, exp, log, sqrt, min and max, as in "
            + example
            + ".");
  }

  /** Whether every formula already gives this name a meaning. */
  @API(status = INTERNAL)
  public static boolean isReserved(String name) {
    return Grammar.isReserved(name);
  }

  public String text() {
    return text;
  }

  @API(status = INTERNAL)
  public boolean uses(String name) {
    return used.contains(name);
  }

  /** The number of places where it has {@code chance}. */
  @API(status = INTERNAL)
  public int chances() {
    return chances;
  }

  /** Takes a number for each name, in their order. */
  public double at(double... numbers) {
    return root.at(numbers, NO_DRAWS);
  }

  /**
   * The same with draws for {@code chance}. None is made in the branch that an {@code if} skips.
   */
  @API(status = INTERNAL)
  public double given(Draws draws, double[] numbers) {
    return root.at(numbers, draws);
  }

  private Term term(Token token, Deque<Term> operands) {
    if (token instanceof NumberToken number) {
      return (numbers, draws) -> number.getValue();
    }
    if (token instanceof VariableToken variable) {
      used.add(variable.getName());
      int index = names.indexOf(variable.getName());
      double constant = Grammar.CONSTANTS.getOrDefault(variable.getName(), Double.NaN);
      return (numbers, draws) -> index < 0 ? constant : numbers[index];
    }
    if (token instanceof OperatorToken symbol) {
      Operator operator = symbol.getOperator();
      return call(operator::apply, operator.getNumOperands(), operands);
    }
    Function function = ((FunctionToken) token).getFunction();
    return switch (function.getName()) {
      case Grammar.IF -> choice(operands);
      case Grammar.CHANCE -> chance(operands.pop(), chances++);
      default -> call(function::apply, function.getNumArguments(), operands);
    };
  }

  private static Term choice(Deque<Term> operands) {
    Term no = operands.pop();
    Term yes = operands.pop();
    Term test = operands.pop();
    return (numbers, draws) -> {
      double tested = test.at(numbers, draws);
      return Double.isNaN(tested) ? tested : (tested != 0 ? yes : no).at(numbers, draws);
    };
  }

  private static Term chance(Term probability, int place) {
    return (numbers, draws) -> draws.at(place, probability.at(numbers, draws));
  }

  private static Term call(ToDoubleFunction<double[]> operation, int count, Deque<Term> operands) {
    Term last = operands.pop();
    Term first = count == 2 ? operands.pop() : last;
    return (numbers, draws) -> {
      double left = first.at(numbers, draws);
      try {
        return operation.applyAsDouble(
            count == 2 ? new double[] {left, last.at(numbers, draws)} : new double[] {left});
      } catch (ArithmeticException divisionByZero) {
        return Double.NaN;
      }
    };
  }
}
