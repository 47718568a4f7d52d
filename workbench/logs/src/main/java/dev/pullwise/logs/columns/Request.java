package dev.pullwise.logs.columns;

import dev.pullwise.logs.table.LogOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which numbers of a table are wanted.
 *
 * @param columns names or patterns; none for the only column that could be meant
 * @param by the column whose values part the rows into sensors, if any
 */
public record Request(
    List<String> columns, @Nullable String by, Purpose purpose, LogOptions options) {
  /** The first column that is asked for by name, which helps to find the header. */
  @Nullable String namedColumn() {
    return columns.stream().filter(name -> !name.matches("\\d*|\\*")).findFirst().orElse(null);
  }

  /** What the numbers are for. */
  public enum Purpose {
    READINGS("--column", "--where", "value|reading|state"),
    LOSSES("--loss-column", "--loss-where", ".*(fcnt|counter|sequence|seq|lost|loss|received).*");

    final String columnOption;
    final String whereOption;
    final String likelyName;

    Purpose(String columnOption, String whereOption, String likelyName) {
      this.columnOption = columnOption;
      this.whereOption = whereOption;
      this.likelyName = likelyName;
    }
  }
}
