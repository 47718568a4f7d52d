package dev.pullwise.model.algebra;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.objecthunter.exp4j.function.Function;
import net.objecthunter.exp4j.function.Functions;
import net.objecthunter.exp4j.operator.Operator;

/** What formulas have beyond exp4j's arithmetic, and the mistakes that can be named. */
final class Grammar {
  static final String IF = "if";
  static final String CHANCE = "chance";
  static final Map<String, Double> CONSTANTS = Map.of("pi", Math.PI, "e", Math.E);

  /** {@link Expression} works out {@code if} and {@code chance} by itself. */
  static final Map<String, Function> FUNCTIONS =
      Map.of(
          "min",
          function("min", 2, Math::min),
          "max",
          function("max", 2, Math::max),
          IF,
          function(IF, 3, (one, other) -> Double.NaN),
          CHANCE,
          function(CHANCE, 1, (one, other) -> Double.NaN));

  static final Map<String, Operator> COMPARISONS =
      Stream.of("<", "<=", ">", ">=", "==", "!=")
          .collect(Collectors.toMap(symbol -> symbol, Grammar::comparison));

  private static final Pattern WORD = Pattern.compile("(?<![\\w.])[A-Za-z_]\\w*");
  private static final Pattern LOGIC = Pattern.compile("[&|]|\\b(?:and|or|not)\\b");
  private static final Pattern LONE_EQUALS = Pattern.compile("(?<![<>=!])=(?!=)");
  private static final Pattern COMPARISON_OR_BRACKET = Pattern.compile("[<>]=?|[=!]=|[(),]");

  private Grammar() {}

  static boolean isReserved(String name) {
    return CONSTANTS.containsKey(name)
        || FUNCTIONS.containsKey(name)
        || Functions.getBuiltinFunction(name) != null
        || LOGIC.matcher(name).matches();
  }

  /** A sentence and a space, or nothing if no mistake shows before parsing. */
  static String faultIn(String text, List<String> names) {
    if (LOGIC.matcher(text).find()) {
      return "For \"and\", multiply two tests, as in (a > 1) * (b > 1). For \"or\", take their max."
          + " ";
    }
    if (LONE_EQUALS.matcher(text).find()) {
      return "To compare, write ==. ";
    }
    if (chainsComparisons(text)) {
      return "Two comparisons in a row would not test a range: for that, write (1 < x) * (x < 5). ";
    }
    return WORD.matcher(text)
        .results()
        .map(MatchResult::group)
        .filter(word -> !names.contains(word) && !isReserved(word))
        .findFirst()
        .map(word -> "The name " + word + " is unknown here. ")
        .orElse("");
  }

  private static boolean chainsComparisons(String text) {
    // For each depth of brackets: whether the argument under way has a comparison yet.
    var compared = new BitSet();
    int depth = 0;
    for (Matcher found = COMPARISON_OR_BRACKET.matcher(text); found.find(); ) {
      switch (found.group()) {
        case "(" -> compared.clear(++depth);
        case ")" -> depth = Math.max(0, depth - 1);
        case "," -> compared.clear(depth);
        default -> {
          if (compared.get(depth)) {
            return true;
          }
          compared.set(depth);
        }
      }
    }
    return false;
  }

  private static Operator comparison(String symbol) {
    boolean whenLess = symbol.contains("<") || symbol.equals("!=");
    boolean whenGreater = symbol.contains(">") || symbol.equals("!=");
    boolean whenEqual = symbol.contains("=") && !symbol.equals("!=");
    return new Operator(symbol, 2, true, Operator.PRECEDENCE_ADDITION - 1) {
      @Override
      public double apply(double... sides) {
        if (Double.isNaN(sides[0]) || Double.isNaN(sides[1])) {
          return Double.NaN;
        }
        return (sides[0] < sides[1] ? whenLess : sides[0] > sides[1] ? whenGreater : whenEqual)
            ? 1
            : 0;
      }
    };
  }

  private static Function function(String name, int arguments, DoubleBinaryOperator operator) {
    return new Function(name, arguments) {
      @Override
      public double apply(double... given) {
        return operator.applyAsDouble(given[0], given[1]);
      }
    };
  }
}
