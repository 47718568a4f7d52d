package dev.pullwise.logs.sheet;

import dev.pullwise.logs.cell.Row;
import org.jspecify.annotations.Nullable;

/** One way of keeping rows in a file. It knows that format, and nothing of what the rows mean. */
interface Container extends AutoCloseable {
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

  @Override
  default void close() {}
}
