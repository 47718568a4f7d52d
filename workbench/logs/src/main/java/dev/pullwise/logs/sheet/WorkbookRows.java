package dev.pullwise.logs.sheet;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Row;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an .xlsx workbook. A cell that is formatted as a date or a time is spelt as one. */
final class WorkbookRows implements Container {
  private static final long MOST_BYTES = 16L << 30;

  /** Every part but a sheet is held in memory, the shared strings above all. */
  private static final long MOST_HELD_BYTES = 64L << 20;

  private static final int MOST_CELL_CHARS = 4 << 20;
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);

  private final Path path;
  private final ReadableWorkbook workbook;
  private final String name;
  private final Iterator<Row> rows;
  private final Map<String, Boolean> dateFormats = new HashMap<>();

  private WorkbookRows(Path path, ReadableWorkbook workbook, String name) throws IOException {
    this.path = path;
    this.workbook = workbook;
    this.name = name;
    rows =
        workbook
            .findSheet(name)
            .orElseThrow()
            .openStream()
            .map(
                row ->
                    new Row(
                        row.getRowNum(),
                        row.stream().limit(Sheet.MOST_COLUMNS + 1).map(this::text).toList()))
            .iterator();
  }

  /** With no name, it takes the one sheet that has numbers. */
  static WorkbookRows open(Path path, @Nullable String wanted) {
    ReadableWorkbook workbook = null;
    try {
      checkSize(path);
      workbook = IsoDateCells.open(path, new ReadingOptions(true, true));
      return new WorkbookRows(path, workbook, pick(path, workbook, wanted));
    } catch (IOException | RuntimeException e) {
      IOUtils.closeQuietly(workbook);
      throw e instanceof InputException refusal ? refusal : damaged(path);
    }
  }

  @Override
  public @Nullable Row next() {
    try {
      while (rows.hasNext()) {
        Row row = rows.next();
        if (row.width() > Sheet.MOST_COLUMNS) {
          throw new InputException(
              path + ":" + row.line(),
              "this row is over the limit of "
                  + Text.count(Sheet.MOST_COLUMNS, "cell")
                  + ". Put one reading in each row.");
        }
        if (row.width() > 0) {
          return row;
        }
      }
      return null;
    } catch (RuntimeException e) {
      throw e instanceof InputException refusal ? refusal : damaged(path);
    }
  }

  @Override
  public String description() {
    return "a workbook, sheet " + Text.quote(name);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(workbook);
  }

  private static String pick(Path path, ReadableWorkbook workbook, @Nullable String wanted)
      throws IOException {
    List<String> names = workbook.getSheets().map(sheet -> sheet.getName()).toList();
    List<String> found = new ArrayList<>();
    for (String each : names) {
      if (wanted != null
          ? each.equalsIgnoreCase(wanted)
          : names.size() == 1 || holdsNumbers(path, workbook, each)) {
        found.add(each);
      }
    }
    if (found.isEmpty()
        && wanted != null
        && wanted.matches("[1-9]\\d{0,3}")
        && Integer.parseInt(wanted) <= names.size()) {
      return names.get(Integer.parseInt(wanted) - 1);
    }
    if (found.size() != 1) {
      throw new InputException(
          path.toString(),
          (wanted != null
                  ? "has no sheet " + Text.quote(wanted)
                  : "has " + Text.count(found.size(), "sheet") + " with numbers")
              + ". Pick one with --sheet: "
              + Text.some((found.isEmpty() ? names : found).stream().map(Text::quote).toList())
              + ".");
    }
    return found.get(0);
  }

  private static boolean holdsNumbers(Path path, ReadableWorkbook workbook, String name)
      throws IOException {
    SheetVisibility visibility = workbook.findSheet(name).orElseThrow().getVisibility();
    var sheet = new WorkbookRows(path, workbook, name);
    return (visibility == null || visibility == SheetVisibility.VISIBLE)
        && Stream.generate(sheet::next)
                .limit(100)
                .takeWhile(Objects::nonNull)
                .filter(row -> row.cells().stream().anyMatch(cell -> Numeral.parse(cell) != null))
                .count()
            >= 3;
  }

  /**
   * Unzips everything once without keeping it, since the sizes that a zip file declares may be
   * untrue.
   */
  private static void checkSize(Path path) throws IOException {
    try (var zip = new ZipFile(path.toFile())) {
      if (zip.stream().noneMatch(entry -> entry.getName().matches("(?i).*workbook\\d*\\.xml"))) {
        throw new InputException(
            path.toString(),
            "is "
                + (zip.getEntry("content.xml") != null
                    ? "an OpenDocument file. Save it as .xlsx or CSV."
                    : "a zip archive, and no .xlsx workbook. Unzip it, and name the log inside."));
      }
      long all = 0;
      byte[] buffer = new byte[1 << 16];
      for (ZipEntry entry :
          zip.stream().filter(each -> each.getName().matches("(?i).*\\.(xml|rels)")).toList()) {
        long most = entry.getName().contains("worksheets/") ? MOST_BYTES : all + MOST_HELD_BYTES;
        try (InputStream in = zip.getInputStream(entry)) {
          int unbroken = 0;
          for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            all += count;
            for (int at = 0; at < count; at++) {
              unbroken = buffer[at] == '<' ? 0 : unbroken + 1;
            }
            if (all > Math.min(most, MOST_BYTES) || unbroken > MOST_CELL_CHARS) {
              throw new InputException(
                  path.toString(),
                  "is over the limit, unzipped, of "
                      + Text.count(MOST_BYTES, "byte")
                      + " in all, "
                      + Text.count(MOST_HELD_BYTES)
                      + " of shared text or "
                      + Text.count(MOST_CELL_CHARS)
                      + " in a cell. Save the sheet as CSV.");
            }
          }
        }
      }
    }
  }

  private static InputException damaged(Path path) {
    return new InputException(
        path.toString(),
        "is a workbook that is damaged or cut off. Save it again, as .xlsx or CSV.");
  }

  private String text(@Nullable Cell cell) {
    if (cell == null || cell.getValue() == null) {
      return "";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return Separator.trimmed(cell.getValue().toString());
    }
    double days = number.doubleValue();
    if (days < 0 || days > 1e6 || !isDate(cell)) {
      return Cells.withSurePoint(Double.toString(days).replaceFirst("\\.0$", ""));
    }
    // A fraction of a day holds a time only to about a millisecond, and less where it was rounded.
    LocalDateTime time =
        (workbook.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
            .atStartOfDay()
            .plusNanos(Math.round(days % 1 * 86_400_000) * 1_000_000)
            .plusDays((long) days);
    return days < 1
        ? CLOCK.format(time)
        : time.toLocalTime().equals(LocalTime.MIDNIGHT)
            ? time.toLocalDate().toString()
            : time.toLocalDate() + " " + CLOCK.format(time);
  }

  private boolean isDate(Cell cell) {
    int id = requireNonNullElse(cell.getDataFormatId(), 0);
    return (id >= 14 && id <= 22)
        || (id >= 45 && id <= 47)
        || dateFormats.computeIfAbsent(
            requireNonNullElse(cell.getDataFormatString(), ""),
            format ->
                format.replaceAll("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]", "").matches("(?i).*[ydhs].*"));
  }
}
