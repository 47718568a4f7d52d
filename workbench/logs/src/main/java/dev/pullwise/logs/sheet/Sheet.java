package dev.pullwise.logs.sheet;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.TextFile;
import dev.pullwise.logs.cell.Row;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** The rows of a user's table, streamed, whatever holds them. */
public final class Sheet implements AutoCloseable {
  /** The rows that a reader may look at before it decides what the columns are. */
  static final int SAMPLE_ROWS = 1000;

  static final int MOST_COLUMNS = 10_000;

  private static final int SAMPLE_CHARS = 1 << 17;
  private static final int SAMPLE_CELLS = 500_000;

  private final Path path;
  private final List<Row> sample = new ArrayList<>();
  private final @Nullable TextFile file;
  private final Container container;
  private @Nullable Row ahead;
  private int taken;
  private @Nullable Row last;

  private Sheet(Path path, @Nullable TextFile file, Container container) {
    this.path = path;
    this.file = file;
    this.container = container;
  }

  /** Detects everything. */
  public static Sheet open(Path path) {
    return open(path, null, null, null);
  }

  /** Detects whichever of the encoding, the separator and a workbook's sheet is null. */
  public static Sheet open(
      Path path, @Nullable Charset encoding, @Nullable Separator separator, @Nullable String tab) {
    boolean workbook = isWorkbook(path);
    if (tab != null && !workbook) {
      throw new InputException(
          path.toString(), "is no .xlsx workbook, so it has no sheets. Leave --sheet out.");
    }
    TextFile file = workbook ? null : TextFile.open(path, encoding);
    Sheet sheet = null;
    try {
      sheet =
          new Sheet(
              path,
              file,
              file == null
                  ? new TextInOneColumn(WorkbookRows.open(path, tab), separator)
                  : containerOf(path, file, encoding, separator));
      sheet.takeSample();
      return sheet;
    } catch (IOException | InputException e) {
      Optional.ofNullable(sheet).ifPresent(Sheet::close);
      IOUtils.closeQuietly(file);
      throw e instanceof IOException unread
          ? TextFile.unreadable(path, unread)
          : (InputException) e;
    }
  }

  /**
   * Takes over a container, and closes it in the end. The path is named where no one row is at
   * fault.
   */
  public static Sheet of(Path path, Container container) {
    var sheet = new Sheet(path, null, container);
    try {
      sheet.takeSample();
      return sheet;
    } catch (InputException e) {
      sheet.close();
      throw e;
    }
  }

  /** By its first bytes, so that nothing is loaded for a file that is text. */
  public static boolean isWorkbook(Path path) {
    try (InputStream in =
        Files.isRegularFile(path) ? Files.newInputStream(path) : InputStream.nullInputStream()) {
      return Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4});
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static Container containerOf(
      Path path, TextFile file, @Nullable Charset encoding, @Nullable Separator separator)
      throws IOException {
    var in = new BufferedReader(file, 1 << 16);
    in.mark(SAMPLE_CHARS);
    char[] head = new char[SAMPLE_CHARS];
    String start = new String(head, 0, IOUtils.read(in, head));
    in.reset();
    if (PrometheusRecords.recognizes(start)) {
      return new NamedRows(PrometheusRecords.read(path, file, in));
    }
    if (JsonRecords.recognizes(start)) {
      Optional<Records> document = JsonDocument.open(path, start, in);
      return new NamedRows(document.isPresent() ? document.get() : new JsonRecords(path, in));
    }
    if (InfluxRecords.recognizes(start)) {
      return new NamedRows(new InfluxRecords(path, in, encoding));
    }
    if (separator == null && LabelledRecords.recognizes(start)) {
      return new NamedRows(new LabelledRecords(path, in));
    }
    return new DelimitedRows(
        path, in, separator != null ? separator : Separator.detect(start), start.contains("\""));
  }

  private void takeSample() {
    ahead = container.next();
    for (long cells = 0;
        ahead != null && sample.size() < SAMPLE_ROWS && cells < SAMPLE_CELLS;
        ahead = container.next()) {
      cells += ahead.cells().size();
      sample.add(ahead);
    }
  }

  /** The first rows. {@link #next} gives them too. */
  public List<Row> sample() {
    return Collections.unmodifiableList(sample);
  }

  /** Null after the last row. */
  public @Nullable Row next() {
    if (taken < sample.size()) {
      last = sample.get(taken++);
    } else {
      last = ahead;
      ahead = last == null ? null : container.next();
    }
    return last;
  }

  /**
   * Whether the row last given ends the file without a line break, as one does that was cut off.
   */
  public boolean endedMidLine() {
    return file == null
        ? last != null && container.endsMidLine(last)
        : ahead == null && taken == sample.size() && file.isMidLine();
  }

  /** Null for anything but delimited text. */
  public @Nullable Separator separator() {
    return container instanceof DelimitedRows rows ? rows.separator() : null;
  }

  /** Whether the first row is the header, by the format's own word. */
  public boolean namesColumns() {
    return container.namesColumns();
  }

  /** Whether an empty cell only means that its row is about something else. */
  public boolean isSparse() {
    return container.isSparse();
  }

  /** How the file was read. */
  public String description() {
    return (file == null ? "" : file.description() + ", ") + container.description();
  }

  public InputException error(Row row, String message) {
    return new InputException(container.placeOf(row).orElse(path + ":" + row.line()), message);
  }

  /** Such as "on line 7". */
  public String where(Row row) {
    return container
        .placeOf(row)
        .map(place -> "at " + Text.printable(place))
        .orElse("on line " + row.line());
  }

  public InputException error(String message) {
    return new InputException(path.toString(), message);
  }

  @Override
  public void close() {
    container.close();
    IOUtils.closeQuietly(file);
  }
}
