package dev.pullwise.logs.columns;

import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.time.Times;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The wanted columns of a user's table, with a time for each row, oldest first as far as reversing
 * gives that.
 *
 * @param clock null if the table has no time
 * @param header the names of all its columns
 * @param remarks how the file was read, a phrase each
 * @param rows that hold data, wanted or not
 * @param rowsLeftOut above or below the data, as units, totals or notes
 */
public record Log(
    List<ValueColumn> columns,
    List<Block> blocks,
    @Nullable Times clock,
    Selection selection,
    List<String> header,
    List<String> remarks,
    long rows,
    int rowsLeftOut,
    boolean sparse) {
  /** Reads files, and the files in folders, as one log. */
  public static Log read(List<Path> paths, Request request) {
    try (Sheet sheet = JoinedFiles.open(paths, request)) {
      return new LogReader(sheet, request).read();
    }
  }
}
