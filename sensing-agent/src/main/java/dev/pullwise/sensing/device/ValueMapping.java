package dev.pullwise.sensing.device;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns what a device says into one sensor's reading.
 *
 * @param missing numbers and words that are no reading, as they stand in the scenario
 * @param words what each stands for, by its lower case
 */
public record ValueMapping(
    double scale, double offset, List<String> missing, Map<String, Double> words) {

  private static final Map<String, Double> USUAL_WORDS =
      Map.of("on", 1.0, "true", 1.0, "off", 0.0, "false", 0.0);
  private static final Outcome MISSING =
      Outcome.failed(
          "the device says that it has no reading, by a value that is listed as missing");

  /**
   * A number and perhaps a short unit. A comma before just three digits could be a thousands mark,
   * and is not taken.
   */
  private static final Pattern NUMBER =
      Pattern.compile(
          "([-+]?(?:\\d{1,99}\\.?\\d{0,99}|\\.\\d{1,99}|0,\\d{3}|\\d{1,99},(?:\\d{1,2}|\\d{4,99}))(?:[eE][-+]?\\d{1,4})?)[\\s\\h]?(?:(?!(?i:x|err|fail))[%°℃℉\\p{L}][\\p{L}%°/²³·]{0,5}[23]?)?");

  Outcome of(double number) {
    return of(number, 0);
  }

  /**
   * In decimals, so that 217 at a scale of 0.1 is 21.7. The device may give a power of ten beside
   * its number.
   */
  Outcome of(double number, int powerOfTen) {
    if (missing.stream().anyMatch(listed -> numberIn(listed) == number)) {
      return MISSING;
    }
    return Outcome.of(
        Double.isFinite(number)
            ? BigDecimal.valueOf(number)
                .scaleByPowerOfTen(powerOfTen)
                .multiply(BigDecimal.valueOf(scale))
                .add(BigDecimal.valueOf(offset))
                .doubleValue()
            : number);
  }

  /** Empty for text that is neither a number nor a known word. */
  Optional<Outcome> of(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (missing.stream().anyMatch(word::equalsIgnoreCase)) {
      return Optional.of(MISSING);
    }
    double number =
        words.getOrDefault(word, USUAL_WORDS.getOrDefault(word, numberIn(text.strip())));
    return Double.isNaN(number) ? Optional.empty() : Optional.of(of(number));
  }

  private static double numberIn(String text) {
    Matcher number = NUMBER.matcher(text.replace('−', '-'));
    return number.matches() ? Double.parseDouble(number.group(1).replace(',', '.')) : Double.NaN;
  }
}
