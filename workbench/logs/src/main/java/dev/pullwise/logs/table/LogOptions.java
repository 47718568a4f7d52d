package dev.pullwise.logs.table;

import dev.pullwise.logs.sheet.Separator;
import dev.pullwise.logs.sheet.Sheet;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a log. Null leaves a thing to be detected.
 *
 * @param timeColumn a name, or {@code none}
 * @param where each as {@code COLUMN=VALUE}
 * @param missing cells that stand for no reading
 */
public record LogOptions(
    Format format,
    @Nullable Decimal decimal,
    @Nullable DateOrder dateOrder,
    @Nullable String timeColumn,
    List<String> where,
    List<String> missing) {
  /** Detects everything. */
  public static final LogOptions DETECT =
      new LogOptions(new Format(null, null, null, null), null, null, null, List.of(), List.of());

  /**
   * How the rows are kept.
   *
   * @param sheet of a workbook
   * @param header whether the first row names the columns
   */
  public record Format(
      @Nullable Charset encoding,
      @Nullable Separator separator,
      @Nullable String sheet,
      @Nullable Boolean header) {
    public Sheet open(Path path) {
      return Sheet.open(path, encoding, separator, sheet);
    }
  }

  /** The decimal mark. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** The order of a date's numbers, where the year doesn't come first in full. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  public LogOptions alsoWhere(List<String> more) {
    return new LogOptions(
        format,
        decimal,
        dateOrder,
        timeColumn,
        Stream.concat(where.stream(), more.stream()).toList(),
        missing);
  }

  public LogOptions withoutTime() {
    return new LogOptions(format, decimal, dateOrder, "none", where, missing);
  }
}
