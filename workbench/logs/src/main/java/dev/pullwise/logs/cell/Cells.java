package dev.pullwise.logs.cell;

import java.util.Locale;
import java.util.Set;

/** What kind of thing a cell holds. */
public final class Cells {
  private static final Set<String> MISSING =
      Set.of(
          "",
          "na",
          "n/a",
          "n.a.",
          "nan",
          "-nan",
          "nat",
          "<na>",
          "null",
          "\\n",
          "none",
          "nil",
          "missing",
          "unavailable",
          "unknown",
          "undefined",
          "-",
          "--",
          "---",
          "–",
          "—",
          "?",
          ".",
          "#n/a",
          "#nv",
          "#div/0!",
          "#value!",
          "#num!");

  private Cells() {}

  /** Whether a cell holds a number or a time, as opposed to a name. */
  public static boolean isValue(String cell) {
    return Numeral.parse(cell) != null || Stamp.parse(cell) != null;
  }

  public static boolean isMissing(String cell) {
    return cell.length() < 12 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /**
   * A number from a format in which a point always parts the decimals, spelt so as to put that
   * beyond doubt.
   */
  public static String withSurePoint(String number) {
    return number.length() > 4
            && number.charAt(number.length() - 4) == '.'
            && number.matches("-?\\d{1,3}\\.\\d{3}")
        ? number + "0"
        : number;
  }
}
