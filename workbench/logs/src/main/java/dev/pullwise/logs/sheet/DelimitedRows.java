package dev.pullwise.logs.sheet;

import static java.util.Objects.requireNonNull;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.TextFile;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Row;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.input.ProxyReader;
import org.apache.commons.io.input.SequenceReader;
import org.jspecify.annotations.Nullable;

/** CSV and its kin. */
final class DelimitedRows implements Container {
  private static final int MOST_ROW_CHARS = 5 << 20;
  private static final int MOST_ROW_LINES = 20;

  private final Path path;
  private final BufferedReader in;
  private final Separator separator;

  /**
   * Takes over at the first quote. Until then lines are split directly, which is several times as
   * fast.
   */
  private @Nullable CSVParser parser;

  private Iterator<CSVRecord> records = Collections.emptyIterator();
  private long linesBeforeParser;
  private long lastLine;
  private int rowChars;

  DelimitedRows(Path path, BufferedReader in, Separator separator, boolean quoted)
      throws IOException {
    this.path = path;
    this.in = in;
    this.separator = separator;
    if (quoted) {
      parse(in);
    }
  }

  Separator separator() {
    return separator;
  }

  @Override
  public String description() {
    return separator == Separator.NONE ? "one column" : Text.word(separator) + "-separated";
  }

  @Override
  public @Nullable Row next() {
    try {
      Row row;
      do {
        row = parser == null ? split() : parsed(parser);
      } while (row != null && row.width() == 0);
      return row;
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    } catch (UncheckedIOException e) {
      throw TextFile.unreadable(path, requireNonNull(e.getCause()));
    }
  }

  private @Nullable Row split() throws IOException {
    String line = in.readLine();
    if (line != null && line.indexOf('"') >= 0) {
      return parsed(parse(new SequenceReader(new StringReader(line + "\n"), in)));
    }
    return line == null
        ? null
        : checked(new Row(lastLine + 1, separator.cellsOfUnquoted(line)), lastLine + 1);
  }

  private CSVParser parse(Reader rest) throws IOException {
    linesBeforeParser = lastLine;
    parser =
        CSVParser.parse(
            new ProxyReader(new WithoutNuls(rest)) {
              @Override
              protected void afterRead(int count) {
                rowChars += count;
                if (rowChars > MOST_ROW_CHARS) {
                  throw unclosedQuote();
                }
              }
            },
            separator.format());
    records = parser.iterator();
    return parser;
  }

  private @Nullable Row parsed(CSVParser from) {
    return records.hasNext()
        ? checked(
            new Row(lastLine + 1, separator.cells(records.next())),
            linesBeforeParser + from.getCurrentLineNumber())
        : null;
  }

  private Row checked(Row row, long endLine) {
    // A stray quote would otherwise swallow the rows after it in silence.
    if (endLine > row.line()
        && (endLine - row.line() > MOST_ROW_LINES
            || row.cells().stream().anyMatch(cell -> swallowsRows(cell, row)))) {
      throw unclosedQuote();
    }
    if (row.cells().size() > Sheet.MOST_COLUMNS) {
      throw new InputException(
          path + ":" + row.line(),
          "this row is over the limit of "
              + Text.count(Sheet.MOST_COLUMNS, "cell")
              + ". Put one reading on each line.");
    }
    lastLine = endLine;
    rowChars = 0;
    return row;
  }

  private static boolean swallowsRows(String cell, Row row) {
    return cell.lines()
        .skip(1)
        .anyMatch(
            line ->
                Cells.isValue(line.split("[,;|\t]", 2)[0].strip())
                    && (row.cells().size() == 1 || line.matches(".*[,;|\t].*")));
  }

  /** A power cut leaves NULs in a file, and a quote after them would not open its cell. */
  private static final class WithoutNuls extends FilterReader {
    WithoutNuls(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int kept = 0;
      while (kept == 0 && length > 0) {
        int count = in.read(buffer, offset, length);
        if (count < 0) {
          return count;
        }
        for (int at = offset; at < offset + count; at++) {
          buffer[offset + kept] = buffer[at];
          kept += buffer[at] == 0 ? 0 : 1;
        }
      }
      return kept;
    }
  }

  private InputException unclosedQuote() {
    return new InputException(
        path + ":" + (lastLine + 1),
        "a quote opens here and takes in the rows after it. Close it or remove it.");
  }
}
