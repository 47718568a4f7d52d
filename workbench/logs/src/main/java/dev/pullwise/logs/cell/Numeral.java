package dev.pullwise.logs.cell;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A number as a logger or a spreadsheet spells it.
 *
 * @param value with an unclear mark taken as the decimal mark
 * @param unit whatever follows the digits, such as °C
 */
public record Numeral(double value, Mark mark, String unit) {
  /** What the spelling tells of the decimal mark. */
  public enum Mark {
    NONE,
    POINT,
    COMMA,
    /** As in 1.234, which some write for a thousand and more. */
    UNCLEAR_POINT,
    UNCLEAR_COMMA
  }

  private static final Pattern FORM =
      Pattern.compile(
          "([-+]?) ?([\\d.,](?:[\\d.,' ]*[\\d.,])?)([eE][-+]?\\d{1,3})?"
              + " ?([\\p{L}%°℃℉][\\p{L}%°/²³·^]{0,10}[23]?|)");
  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(16).toArray();
  private static final Pattern UNCLEAR = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([.,' ])(?:\\d{2,3}\\1)*\\d{3}(?:(?!\\1)([.,])\\d+)?");
  private static final Pattern PLAIN = Pattern.compile("\\d+[.,]?\\d*|[.,]\\d+");

  /** The usual spelling, such as -21.5, read without patterns since a log has it by the million. */
  private static @Nullable Numeral plain(String cell) {
    int start = cell.startsWith("-") ? 1 : 0;
    int point = cell.indexOf('.');
    if (cell.length() - start < (point < 0 ? 1 : 2)) {
      return null;
    }
    long digits = 0;
    for (int at = start; at < cell.length(); at++) {
      if (at != point) {
        if (cell.charAt(at) < '0' || cell.charAt(at) > '9') {
          return null;
        }
        digits = 10 * digits + (cell.charAt(at) - '0');
      }
    }
    // Both are exact as doubles, so their quotient is rounded just as the decimal would be.
    double value =
        cell.length() - start > POWERS.length - 1
            ? Double.parseDouble(cell)
            : (start == 0 ? 1.0 : -1.0)
                * digits
                / POWERS[point < 0 ? 0 : cell.length() - point - 1];
    boolean unclear =
        cell.length() - point == 4
            && point > start
            && point <= start + 3
            && cell.charAt(start) != '0';
    return new Numeral(
        value, point < 0 ? Mark.NONE : unclear ? Mark.UNCLEAR_POINT : Mark.POINT, "");
  }

  /** Null for anything but a finite number. */
  public static @Nullable Numeral parse(String cell) {
    if (cell.length() > 64) {
      return null;
    }
    Numeral plain = plain(cell);
    if (plain != null) {
      return plain;
    }
    Matcher form =
        FORM.matcher(
            cell.chars().allMatch(next -> next < 128)
                ? cell
                : Normalizer.normalize(cell, Normalizer.Form.NFKC)
                    .replace('−', '-')
                    .replace('–', '-')
                    .replace('’', '\''));
    if (!form.matches()) {
      return null;
    }
    String digits = form.group(2);
    String exponent = requireNonNullElse(form.group(3), "");
    Mark mark;
    if (PLAIN.matcher(digits).matches()) {
      boolean unclear = exponent.isEmpty() && UNCLEAR.matcher(digits).matches();
      mark =
          digits.contains(".")
              ? (unclear ? Mark.UNCLEAR_POINT : Mark.POINT)
              : digits.contains(",") ? (unclear ? Mark.UNCLEAR_COMMA : Mark.COMMA) : Mark.NONE;
    } else {
      Matcher grouped = GROUPED.matcher(digits);
      if (!grouped.matches()) {
        return null;
      }
      String group = grouped.group(1);
      digits = digits.replace(group, "");
      mark =
          group.equals(",") || digits.contains(".")
              ? Mark.POINT
              : group.equals(".") || digits.contains(",") ? Mark.COMMA : Mark.NONE;
    }
    double value = Double.parseDouble(form.group(1) + digits.replace(',', '.') + exponent);
    return Double.isFinite(value) ? new Numeral(value, mark, form.group(4)) : null;
  }
}
