package dev.pullwise.logs.sheet;

import dev.pullwise.files.TextFile;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Row;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * InfluxDB's annotated CSV, in which each table has annotations and a header of its own. A value
 * stands both under {@code _value} and under its field's name.
 */
final class InfluxRecords implements Records {
  /** These tell of the query, and not of a reading. */
  private static final Set<String> BOOKKEEPING = Set.of("", "result", "table", "_start", "_stop");

  private final Path path;
  private final @Nullable Charset encoding;
  private final DelimitedRows rows;
  private List<String> header = List.of();
  private Row defaults = new Row(0, List.of());
  private boolean headerIsNext = true;

  InfluxRecords(Path path, BufferedReader text, @Nullable Charset encoding) throws IOException {
    this.path = path;
    this.encoding = encoding;
    rows = new DelimitedRows(path, text, Separator.COMMA, false);
  }

  static boolean recognizes(String start) {
    return start
        .lines()
        .limit(6)
        .anyMatch(line -> line.matches("#(group|datatype|default),.*|,result,table,.*"));
  }

  @Override
  public long next(BiConsumer<String, String> cells) {
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (row.cell(0).startsWith("#")) {
        defaults = row.cell(0).equals("#default") ? row : defaults;
        headerIsNext = true;
      } else if (headerIsNext
          || (row.cell(1).equals("result") && row.cell(2).equals("table"))
          || row.cells().equals(header)) {
        header = row.cells();
        headerIsNext = false;
      } else {
        give(row, cells);
        return row.line();
      }
    }
    return -1;
  }

  private void give(Row row, BiConsumer<String, String> cells) {
    IntFunction<String> cell =
        column ->
            Cells.withSurePoint(
                row.cell(column).isEmpty() ? defaults.cell(column) : row.cell(column));
    IntStream.range(0, header.size())
        .filter(column -> !BOOKKEEPING.contains(header.get(column)))
        .forEach(column -> cells.accept(header.get(column), cell.apply(column)));
    if (header.containsAll(List.of("_field", "_value"))) {
      cells.accept(cell.apply(header.indexOf("_field")), cell.apply(header.indexOf("_value")));
    }
  }

  /** Fields come one after another, so the file is read once more to find them all. */
  @Override
  public Collection<String> laterNames() {
    Set<String> names = new LinkedHashSet<>();
    if (Files.isRegularFile(path)) {
      try (var text = new BufferedReader(TextFile.open(path, encoding))) {
        var again = new InfluxRecords(path, text, encoding);
        long line;
        do {
          line = again.next((name, cell) -> names.add(name));
        } while (line >= 0 && names.size() < Sheet.MOST_COLUMNS);
      } catch (IOException e) {
        throw TextFile.unreadable(path, e);
      }
    }
    return names;
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public String description() {
    return "InfluxDB's annotated CSV";
  }
}
