package dev.pullwise.logs.sheet;

import static java.util.stream.Collectors.joining;

import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Row;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A workbook's rows, split where a spreadsheet has put each whole line of a CSV file in one cell.
 */
final class TextInOneColumn implements Container {
  private static final int SAMPLE_ROWS = 150;

  private final Container workbook;
  private final Queue<Row> ahead = new ArrayDeque<>();
  private final Separator separator;

  /** Detects the separator if it is null. Rows of several cells are left as they are. */
  TextInOneColumn(Container workbook, @Nullable Separator given) {
    this.workbook = workbook;
    Stream.generate(workbook::next)
        .limit(SAMPLE_ROWS)
        .takeWhile(Objects::nonNull)
        .forEach(ahead::add);
    Separator found =
        ahead.stream().anyMatch(row -> row.width() > 1)
            ? Separator.NONE
            : given != null
                ? given
                : Separator.detect(ahead.stream().map(row -> row.cell(0)).collect(joining("\n")));
    // A space alone is more likely part of a date or of a unit.
    separator = found == Separator.SPACE && given == null ? Separator.NONE : found;
  }

  @Override
  public @Nullable Row next() {
    Row row = ahead.isEmpty() ? workbook.next() : ahead.poll();
    return row == null || separator == Separator.NONE
        ? row
        : new Row(row.line(), separator.split(row.cell(0)));
  }

  @Override
  public String description() {
    return workbook.description()
        + (separator == Separator.NONE
            ? ""
            : ", " + Text.word(separator) + "-separated within one column");
  }

  @Override
  public void close() {
    workbook.close();
  }
}
