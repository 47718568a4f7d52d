package dev.pullwise.logs.sheet;

import dev.pullwise.logs.cell.Row;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One way of keeping rows in a file. It knows that format, and nothing of what the rows mean. */
public interface Container extends AutoCloseable {
  /** The next row that isn't blank; null after the last. */
  @Nullable Row next();

  /** Such as "comma-separated". */
  String description();

  /** Whether the format names its columns, which then make the first row. */
  default boolean namesColumns() {
    return false;
  }

  /**
   * Whether a row leaves out the columns that it is not about, so that an empty cell is no missing
   * reading.
   */
  default boolean isSparse() {
    return false;
  }

  /** The file and line of a row, where the rows come from several files. */
  default Optional<String> placeOf(Row row) {
    return Optional.empty();
  }

  /** Whether the row ended one of several files without a line break. */
  default boolean endsMidLine(Row row) {
    return false;
  }

  @Override
  default void close() {}
}
