package dev.pullwise.logs.columns;

import static java.util.Objects.requireNonNull;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.TextFile;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.sheet.Container;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Several files as one table, as a logger writes them day by day. Each file's layout is found on
 * its own, and its columns are lined up with the first file's by name.
 */
final class JoinedFiles implements Container {
  /** A row's number holds the number of its file above these bits. */
  private static final int LINE_BITS = 40;

  private final List<Path> files;
  private final Request request;
  private final List<String> leftOut = new ArrayList<>();
  private final Set<Long> cutOff = new HashSet<>();
  private List<String> names = List.of();
  private String format = "";
  private boolean sparse;
  private int index = -1;
  private @Nullable Sheet sheet;
  private @Nullable Layout layout;

  private JoinedFiles(List<Path> files, Request request) {
    this.files = files;
    this.request = request;
  }

  static Sheet open(List<Path> paths, Request request) {
    List<Path> files =
        paths.stream()
            .flatMap(path -> Files.isDirectory(path) ? filesIn(path).stream() : Stream.of(path))
            .distinct()
            .toList();
    return files.size() == 1
        ? request.options().format().open(files.get(0))
        : Sheet.of(paths.get(0), new JoinedFiles(files, request));
  }

  /** By name, with day-2 before day-10. */
  private static List<Path> filesIn(Path folder) {
    Function<Path, String> padded =
        file ->
            Pattern.compile("\\d+")
                .matcher(String.valueOf(file.getFileName()))
                .replaceAll(digits -> StringUtils.leftPad(digits.group(), 20, '0'));
    try (Stream<Path> all = Files.list(folder)) {
      List<Path> files =
          all.filter(file -> Files.isRegularFile(file) && !padded.apply(file).startsWith("."))
              .sorted(Comparator.comparing(padded))
              .toList();
      if (files.isEmpty()) {
        throw new InputException(
            folder.toString(), "is a folder with no files in it. Name a log, or a folder of logs.");
      }
      return files;
    } catch (IOException e) {
      throw TextFile.unreadable(folder, e);
    }
  }

  @Override
  public @Nullable Row next() {
    while (true) {
      Row row = sheet == null || layout == null ? null : sheet.next();
      if (row != null && !requireNonNull(layout).isNoData(row)) {
        return linedUp(row, requireNonNull(sheet), layout.names);
      }
      if (row == null) {
        if (index + 1 == files.size()) {
          return null;
        }
        openNext();
        if (names.isEmpty() && layout != null) {
          names = layout.names;
          return new Row(0, names);
        }
      }
    }
  }

  private void openNext() {
    close();
    Path file = files.get(++index);
    layout = null;
    sheet =
        file.toFile().isFile() && file.toFile().length() == 0
            ? null
            : request.options().format().open(file);
    if (sheet == null
        || sheet.sample().stream()
            .allMatch(row -> row.cells().stream().noneMatch(Cells::isValue))) {
      leftOut.add(Text.quote(String.valueOf(file.getFileName())));
      return;
    }
    layout = new Layout(sheet, request.namedColumn(), request.options().format().header());
    format = format.isEmpty() ? sheet.description() : format;
    sparse |= sheet.isSparse();
    if (!names.isEmpty()
        && layout.names.stream().filter(names::contains).count() < Math.min(2, names.size())) {
      throw sheet.error(
          "has the columns "
              + layout.listed(layout.all())
              + ", which are not those of the files before it. Leave it out, or give it the same"
              + " header.");
    }
  }

  private Row linedUp(Row row, Sheet from, List<String> ownNames) {
    long line = (long) index << LINE_BITS | row.line();
    if (from.endedMidLine()) {
      cutOff.add(line);
    }
    return new Row(
        line,
        ownNames.equals(names)
            ? row.cells()
            : names.stream()
                .map(name -> ownNames.contains(name) ? row.cell(ownNames.indexOf(name)) : "")
                .toList());
  }

  @Override
  public Optional<String> placeOf(Row row) {
    return Optional.of(
        files.get((int) (row.line() >>> LINE_BITS)) + ":" + (row.line() & (1L << LINE_BITS) - 1));
  }

  @Override
  public boolean endsMidLine(Row row) {
    return cutOff.contains(row.line());
  }

  @Override
  public String description() {
    return Text.count(files.size(), "file")
        + " as one log, "
        + format
        + (leftOut.isEmpty() ? "" : "; left out, for holding no numbers: " + Text.some(leftOut));
  }

  @Override
  public boolean namesColumns() {
    return true;
  }

  @Override
  public boolean isSparse() {
    return sparse;
  }

  @Override
  public void close() {
    Optional.ofNullable(sheet).ifPresent(Sheet::close);
  }
}
