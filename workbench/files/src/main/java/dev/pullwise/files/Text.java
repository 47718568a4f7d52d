package dev.pullwise.files;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Puts numbers and users' text into messages. */
public final class Text {
  private static final int MOST_SHOWN = 80;

  private Text() {}

  public static String format(String pattern, Object... arguments) {
    return String.format(Locale.ROOT, pattern, arguments);
  }

  /** Quotes text from outside, cut to a line's worth. */
  public static String quote(String text) {
    return '"' + printable(StringUtils.abbreviate(text, MOST_SHOWN)) + '"';
  }

  /** Blanks control characters, which could steer a terminal or end a comment. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\p{Cs}\\uFFFE\\uFFFF]", " ");
  }

  public static String count(long number) {
    return format("%,d", number);
  }

  /** Such as "1 slot" or "1,000 slots". */
  public static String count(long number, String noun) {
    return count(number) + " " + noun + (number == 1 ? "" : "s");
  }

  /**
   * A number of things that need not be whole, such as "0.6" or "2,000". It is rounded down, so
   * that an allowance never reads as more than it is.
   */
  public static String amount(double number) {
    if (!Double.isFinite(number)) {
      return "-";
    }
    BigDecimal exact = BigDecimal.valueOf(number).round(new MathContext(14));
    return number >= 100
        ? count(exact.longValue())
        : exact.round(new MathContext(3, RoundingMode.DOWN)).stripTrailingZeros().toPlainString();
  }

  /** At most this many significant digits, with no trailing zeros. */
  public static String rounded(double number, int digits) {
    if (!Double.isFinite(number)) {
      return "-";
    }
    BigDecimal rounded =
        BigDecimal.valueOf(number).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.precision() - rounded.scale()) > 12
        ? rounded.toString()
        : rounded.toPlainString();
  }

  /** Four decimals where that reads well, so that columns line up. */
  public static String figure(double number) {
    return Math.abs(number) < 1e7 && (number == 0 || Math.abs(number) >= 5e-5)
        ? format("%.4f", number)
        : rounded(number, 4);
  }

  public static String percent(double share) {
    return Double.isFinite(share) ? format("%.1f%%", 100 * share) : "-";
  }

  /** The first few, with a count of the rest. */
  public static String some(Collection<String> items) {
    int shown = 12;
    return items.stream().limit(shown).collect(joining(", "))
        + (items.size() > shown ? " and " + count(items.size() - shown) + " more" : "");
  }

  /** The candidate that takes the fewest edits to reach. */
  public static String nearest(String typed, Collection<String> candidates) {
    String lower = StringUtils.left(typed, MOST_SHOWN).toLowerCase(Locale.ROOT);
    return Collections.min(
        candidates,
        Comparator.comparing(
            candidate -> LevenshteinDistance.getDefaultInstance().apply(lower, candidate)));
  }

  /** One word for a POSIX shell, whatever the text holds. */
  public static String shellWord(String text) {
    return text.matches("[\\w@%+=:,./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** Writes an enum constant as users type it, such as {@code effect-aware}. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
