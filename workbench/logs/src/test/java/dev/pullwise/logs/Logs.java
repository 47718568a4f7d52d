package dev.pullwise.logs;

import dev.pullwise.logs.readings.Readings;
import dev.pullwise.logs.readings.Series;
import dev.pullwise.logs.table.LogOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Writes small logs, and reads them as {@code fit} would. In their text, a tilde ends a line and an
 * arrow is a tab.
 */
final class Logs {
  static final long SECOND = 1_000_000;

  private Logs() {}

  static Path write(Path folder, String text) throws IOException {
    return Files.writeString(folder.resolve("log.csv"), text.replace("~", "\n").replace("→", "\t"));
  }

  static Readings read(Path file, String... columns) {
    return Readings.read(List.of(file), List.of(columns), null, LogOptions.DETECT);
  }

  static Series series(Path file, String... columns) {
    return read(file, columns).sensors().get(0);
  }

  static long[] stepsInSeconds(Series series) {
    return IntStream.range(1, series.size())
        .mapToLong(row -> Math.round((series.times().get(row) - series.times().get(row - 1)) / 1e6))
        .toArray();
  }

  /** A workbook with these sheets. Text that is a number is stored as one. */
  static Path workbook(Path file, Map<String, List<List<String>>> sheets) throws IOException {
    try (var out = Files.newOutputStream(file);
        var book = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      sheets.forEach(
          (name, rows) -> {
            var sheet = book.newWorksheet(name);
            for (int row = 0; row < rows.size(); row++) {
              for (int column = 0; column < rows.get(row).size(); column++) {
                String cell = rows.get(row).get(column);
                if (cell.matches("-?\\d+(\\.\\d+)?")) {
                  sheet.value(row, column, Double.valueOf(cell));
                } else if (cell.matches("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d")) {
                  sheet.value(row, column, LocalDateTime.parse(cell));
                  sheet.style(row, column).format("yyyy-mm-dd hh:mm").set();
                } else {
                  sheet.value(row, column, cell);
                }
              }
            }
          });
    }
    return file;
  }
}
