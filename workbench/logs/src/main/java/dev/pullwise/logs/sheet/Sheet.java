package dev.pullwise.logs.sheet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.TextFile;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Row;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyReader;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a user's table, streamed. It knows separators and quoting, and nothing of meaning.
 */
public final class Sheet implements AutoCloseable {
  /** The rows that a reader may look at before it decides what the columns are. */
  static final int SAMPLE_ROWS = 1000;

  static final int MOST_COLUMNS = 10_000;

  private static final int SAMPLE_CHARS = 1 << 17;
  private static final int MOST_ROW_CHARS = 5 << 20;
  private static final int MOST_ROW_LINES = 20;

  private final Path path;
  private final TextFile file;
  private final List<String> notes = new ArrayList<>();
  private final List<Row> sample = new ArrayList<>();
  private final Supplier<@Nullable Row> rows;
  private @Nullable Separator separator;
  private long lastLine;
  private int rowChars;
  private int taken;

  /** Detects the encoding and the separator where they are null. */
  public Sheet(Path path, @Nullable Charset encoding, @Nullable Separator given) {
    this(path, TextFile.open(path, encoding), given);
  }

  private Sheet(Path path, TextFile file, @Nullable Separator given) {
    this.path = path;
    this.file = file;
    try {
      var in = new BufferedReader(file);
      in.mark(SAMPLE_CHARS);
      char[] head = new char[SAMPLE_CHARS];
      String start = new String(head, 0, IOUtils.read(in, head));
      in.reset();
      if (start
          .lines()
          .map(String::strip)
          .filter(line -> !line.startsWith("#") && !line.startsWith("//"))
          .collect(joining())
          .matches("(?s)(\\[\\s*+)?\\{.*")) {
        rows = new JsonRows(path, in, notes::add);
      } else {
        rows = delimited(in, given != null ? given : Separator.detect(start));
      }
      long cells = 0;
      for (Row row;
          sample.size() < SAMPLE_ROWS && cells < 500_000 && (row = rows.get()) != null;
          cells += row.cells().size()) {
        sample.add(row);
      }
    } catch (IOException e) {
      file.close();
      throw TextFile.unreadable(path, e);
    } catch (InputException e) {
      file.close();
      throw e;
    }
  }

  /** The first rows. {@link #next} gives them too. */
  public List<Row> sample() {
    return Collections.unmodifiableList(sample);
  }

  /** Null after the last row. */
  public @Nullable Row next() {
    return taken < sample.size() ? sample.get(taken++) : rows.get();
  }

  /** Null for JSON. */
  public @Nullable Separator separator() {
    return separator;
  }

  /** How the file was read. */
  public String description() {
    String layout =
        separator == null
            ? "JSON"
            : separator == Separator.NONE ? "one column" : Text.word(separator) + "-separated";
    return file.description()
        + ", "
        + layout
        + notes.stream().map(note -> "; " + note).collect(joining());
  }

  public InputException error(Row row, String message) {
    return new InputException(path + ":" + row.line(), message);
  }

  public InputException error(String message) {
    return new InputException(path.toString(), message);
  }

  @Override
  public void close() {
    file.close();
  }

  private Supplier<@Nullable Row> delimited(Reader in, Separator chosen) throws IOException {
    separator = chosen;
    CSVParser parser =
        CSVParser.parse(
            new ProxyReader(in) {
              @Override
              protected void afterRead(int count) {
                rowChars += count;
                if (rowChars > MOST_ROW_CHARS) {
                  throw unclosedQuote();
                }
              }
            },
            chosen.format());
    Iterator<CSVRecord> records = parser.iterator();
    return () -> {
      try {
        while (records.hasNext()) {
          Row row =
              taken(
                  new Row(lastLine + 1, chosen.cells(records.next())),
                  parser.getCurrentLineNumber());
          if (row.width() > 0) {
            return row;
          }
        }
        return null;
      } catch (UncheckedIOException e) {
        throw TextFile.unreadable(path, requireNonNull(e.getCause()));
      }
    };
  }

  private Row taken(Row row, long endLine) {
    // A stray quote would otherwise swallow the rows after it in silence.
    if (endLine > row.line()
        && (endLine - row.line() > MOST_ROW_LINES
            || row.cells().stream().anyMatch(cell -> swallowsRows(cell, row)))) {
      throw unclosedQuote();
    }
    if (row.cells().size() > MOST_COLUMNS) {
      throw error(
          row,
          "this row is over the limit of "
              + Text.count(MOST_COLUMNS, "cell")
              + ". Put one reading on each line.");
    }
    lastLine = endLine;
    rowChars = 0;
    return row;
  }

  private boolean swallowsRows(String cell, Row row) {
    return cell.lines()
        .skip(1)
        .anyMatch(
            line ->
                Cells.isValue(line.split("[,;|\t]", 2)[0].strip())
                    && (row.cells().size() == 1 || line.matches(".*[,;|\t].*")));
  }

  private InputException unclosedQuote() {
    return new InputException(
        path + ":" + (lastLine + 1),
        "a quote opens here and takes in the rows after it. Close it or remove it.");
  }
}
