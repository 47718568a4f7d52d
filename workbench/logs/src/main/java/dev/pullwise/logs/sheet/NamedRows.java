package dev.pullwise.logs.sheet;

import dev.pullwise.files.TextFile;
import dev.pullwise.logs.cell.Row;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Lines records up under a header of the names that the first of them have. */
final class NamedRows implements Container {
  private final Records records;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Queue<Row> ahead = new ArrayDeque<>();

  NamedRows(Records records) {
    this.records = records;
    List<Row> first = new ArrayList<>();
    for (Row row; first.size() < Sheet.SAMPLE_ROWS && (row = read(true)) != null; ) {
      first.add(row);
    }
    records.laterNames().forEach(this::learn);
    ahead.add(new Row(0, List.copyOf(columns.keySet())));
    ahead.addAll(first);
  }

  @Override
  public @Nullable Row next() {
    Row row;
    do {
      row = ahead.isEmpty() ? read(false) : ahead.poll();
    } while (row != null && row.width() == 0);
    return row;
  }

  @Override
  public String description() {
    return records.description();
  }

  @Override
  public boolean namesColumns() {
    return true;
  }

  @Override
  public boolean isSparse() {
    return records.isSparse();
  }

  private @Nullable Row read(boolean learnsNames) {
    List<String> cells = new ArrayList<>();
    try {
      long line =
          records.next(
              (name, cell) -> {
                if (learnsNames) {
                  learn(name);
                }
                Integer column = columns.get(name);
                if (column != null) {
                  while (cells.size() <= column) {
                    cells.add("");
                  }
                  cells.set(column, cell);
                }
              });
      return line < 0 ? null : new Row(line, cells);
    } catch (IOException e) {
      throw TextFile.unreadable(records.path(), e);
    }
  }

  private void learn(String name) {
    if (columns.size() < Sheet.MOST_COLUMNS) {
      columns.putIfAbsent(name, columns.size());
    }
  }
}
