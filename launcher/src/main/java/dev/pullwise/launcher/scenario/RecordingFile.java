package dev.pullwise.launcher.scenario;

import dev.pullwise.launcher.files.Numeral;
import dev.pullwise.launcher.files.Row;
import dev.pullwise.launcher.files.Sheet;
import dev.pullwise.launcher.files.Text;
import dev.pullwise.launcher.files.WholeFile;
import dev.pullwise.model.Limits;
import dev.pullwise.model.link.Recording;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Locale;

/** A recording as a table with a row for each slot. */
final class RecordingFile {
  private RecordingFile() {}

  static WholeFile.Content content(String column, Recording recording) {
    return out -> {
      out.write(column + "\n");
      for (int slot = 0; slot < recording.length(); slot++) {
        out.write(recording.at(slot) + "\n");
      }
    };
  }

  /** Reads the column of this name, or the only one, whose numbers must be under {@code bound}. */
  static Recording read(Path path, String name, int bound) {
    var slots = new ByteArrayOutputStream();
    try (var sheet = new Sheet(path, null, null)) {
      int column = -1;
      int rowNames = 0;
      for (Row row = sheet.next(); row != null; row = sheet.next()) {
        if (row.cell(0).startsWith("#")) {
          continue;
        }
        if (slots.size() == 0
            && (column < 0
                ? Numeral.parse(row.cell(row.width() - 1)) == null
                : row.cells().stream().noneMatch(Sheet::isValue))) {
          int found =
              row.cells().stream()
                  .map(cell -> cell.toLowerCase(Locale.ROOT))
                  .toList()
                  .indexOf(name);
          column = Math.max(column, found);
          rowNames = found >= 0 ? -row.width() : rowNames;
          continue;
        }
        if (slots.size() == 0) {
          // R writes row names, and no header for them.
          rowNames = row.width() + rowNames == 1 && column >= 0 ? 1 : 0;
        }
        if (column < 0 && row.width() > 1) {
          throw sheet.error(
              row,
              "this row has "
                  + row.width()
                  + " cells, and no column is named "
                  + name
                  + ". Name one so, or keep one number on each line.");
        }
        slots.write(number(sheet, row, row.cell(Math.max(0, column) + rowNames), name, bound));
        if (slots.size() > Limits.RECORDING_SLOTS) {
          throw sheet.error(
              row,
              "the recording is over the limit of "
                  + Text.count(Limits.RECORDING_SLOTS, "slot")
                  + ". Shorten it.");
        }
      }
      if (slots.size() == 0) {
        throw sheet.error(
            "holds no slots. Write a number from 0 to "
                + (bound - 1)
                + " on each line, or let pullwise fit write the file.");
      }
    }
    return new Recording(slots.toByteArray());
  }

  private static int number(Sheet sheet, Row row, String cell, String name, int bound) {
    double number =
        cell.length() == 1 ? cell.charAt(0) - '0' : Setting.numberIn(cell.replace(',', '.'));
    if (!(number >= 0
        && number < bound
        && number == Math.rint(number)
        && Character.isDigit(cell.charAt(0)))) {
      throw sheet.error(
          row,
          name
              + " is "
              + Text.quote(cell)
              + ", but it needs a whole number from 0 to "
              + (bound - 1)
              + ". To start from a raw log, use pullwise fit.");
    }
    return (int) number;
  }
}
