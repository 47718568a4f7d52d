package dev.pullwise.files;

import java.util.Collection;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Writes CSV that pandas, R and spreadsheets all read as meant. */
public final class Csv {
  private static final CSVFormat FORMAT = CSVFormat.DEFAULT;
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.]+([eE][-+]?\\d+)?");

  private Csv() {}

  /** Joins cells. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
  public static String cells(Collection<?> cells) {
    return FORMAT.format(cells.stream().map(String::valueOf).map(Csv::defused).toArray());
  }

  /** Empty for a figure that doesn't exist. */
  public static String figure(double number) {
    return Double.isFinite(number) ? Double.toString(number) : "";
  }

  /**
   * Appends a finite number so that it reads back the same. Readings have few decimals and come by
   * the million, so those take a short cut.
   */
  public static void appendFigure(StringBuilder to, double number) {
    for (long scale = 1; scale <= 1_000_000 && Math.abs(number) < 1e9; scale *= 10) {
      long scaled = Math.round(Math.abs(number) * scale);
      if ((double) scaled / scale == Math.abs(number)) {
        int point = to.append(number < 0 ? "-" : "").append(scaled / scale).length();
        if (scale > 1) {
          to.append(scale + scaled % scale).setCharAt(point, '.');
        }
        return;
      }
    }
    to.append(number);
  }

  /** A cell as {@link #cells} writes it, before any quotes. */
  public static String defused(String cell) {
    boolean formula = !cell.isEmpty() && "=+-@\t\r".indexOf(cell.charAt(0)) >= 0;
    return formula && !NUMBER.matcher(cell).matches() ? "'" + cell : cell;
  }
}
