package dev.pullwise.scenario.keys;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.scenario.yaml.Yaml;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The points of a sweep: every combination of the varied values, with the last key changing
 * fastest.
 */
public final class Grid {
  /** The most points times policies. */
  private static final int MOST_RUNS = 100_000;

  private static final String NUMBER =
      "\\s*([-+]?(?:\\d{1,18}(?:\\.\\d{0,18})?|\\.\\d{1,18})(?:[eE][-+]?\\d{1,2})?)\\s*";
  private static final Pattern RANGE = Pattern.compile(NUMBER + ":" + NUMBER + ":" + NUMBER);
  private static final String PLACE = "--vary";

  private Grid() {}

  /** Reads each {@code KEY=a,b,c} or {@code KEY=from:to:step}. */
  public static List<List<Assignment>> parse(List<String> typed, int policies) {
    List<List<Assignment>> points = List.of(List.of());
    for (String option : typed) {
      List<Assignment> axis = axis(option);
      String key = axis.get(0).key();
      for (Assignment earlier : points.get(0)) {
        if ((earlier.key() + ".").startsWith(key + ".")
            || key.startsWith(earlier.key() + ".")
            || Alternatives.are(key, earlier.key())) {
          throw new InputException(
              PLACE,
              key
                  + " would undo "
                  + earlier.key()
                  + ", which is varied too. Give all its values in one --vary.");
        }
      }
      checkSize((double) points.size() * axis.size() * policies);
      points =
          points.stream()
              .flatMap(
                  point ->
                      axis.stream()
                          .map(next -> Stream.concat(point.stream(), Stream.of(next)).toList()))
              .toList();
    }
    return points;
  }

  private static List<Assignment> axis(String option) {
    String[] parts = option.split("=", 2);
    if (parts.length < 2 || parts[1].isBlank()) {
      throw new InputException(
          PLACE, Text.quote(option) + " has no values. Write KEY=a,b,c or KEY=from:to:step.");
    }
    Matcher range = RANGE.matcher(parts[1]);
    List<Value> values = range.matches() ? steps(option, range) : list(parts[1]);
    return values.stream().map(value -> new Assignment(parts[0].strip(), value)).toList();
  }

  private static List<Value> list(String typed) {
    if (typed.matches("[\\d.:+-]*:[\\d.:+-]*")) {
      throw new InputException(
          PLACE, Text.quote(typed) + " is no range. Write from:to:step, as in 0.1:0.5:0.1.");
    }
    // Commas inside a formula's brackets, as in min(age, 3), do not part values.
    List<Value> values = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int at = 0; at <= typed.length(); at++) {
      char next = at < typed.length() ? typed.charAt(at) : ',';
      depth += "([{".indexOf(next) >= 0 ? 1 : ")]}".indexOf(next) >= 0 ? -1 : 0;
      if (next == ',' && (depth == 0 || at == typed.length())) {
        values.add(Yaml.parse(typed.substring(start, at).strip(), line -> PLACE));
        start = at + 1;
      }
    }
    return values;
  }

  /** Steps in decimal, so that 0.1:0.3:0.1 ends at 0.3 exactly. */
  private static List<Value> steps(String option, Matcher range) {
    var from = new BigDecimal(range.group(1));
    BigDecimal span = new BigDecimal(range.group(2)).subtract(from);
    var step = new BigDecimal(range.group(3));
    if (step.signum() == 0 || span.signum() * step.signum() < 0) {
      throw new InputException(
          PLACE,
          Text.quote(option)
              + " never reaches its end. Write from:to:step, with a step that leads there.");
    }
    double count = span.divideToIntegralValue(step).doubleValue() + 1;
    checkSize(count);
    return IntStream.range(0, (int) count)
        .<Value>mapToObj(
            index ->
                new Value.Scalar(
                    PLACE,
                    from.add(step.multiply(BigDecimal.valueOf(index)))
                        .stripTrailingZeros()
                        .toPlainString()))
        .toList();
  }

  private static void checkSize(double runs) {
    if (runs > MOST_RUNS) {
      throw new InputException(
          PLACE,
          "the grid takes "
              + Text.rounded(runs, 15)
              + " runs, over the limit of "
              + Text.count(MOST_RUNS)
              + " for points times policies. Take larger steps, or split the sweep.");
    }
  }
}
