package dev.pullwise.scenario.named;

import dev.pullwise.files.Text;
import dev.pullwise.files.WholeFile;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.model.Limits;
import dev.pullwise.model.link.Recording;
import dev.pullwise.scenario.yaml.Setting;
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
    int cells = 0;
    try (var sheet = new Sheet(path, null, null)) {
      // R writes row names and no header for them, so the column is found by its distance from the
      // row's end.
      int fromEnd = -1;
      for (Row row = sheet.next(); row != null; row = sheet.next()) {
        if (row.cell(0).matches("#(?![A-Z/0]+[!?]?$).*")) {
          continue;
        }
        if (slots.size() == 0 && isTitle(row, fromEnd >= 0)) {
          int found =
              row.cells().stream()
                  .map(cell -> cell.toLowerCase(Locale.ROOT))
                  .toList()
                  .indexOf(name);
          fromEnd = found < 0 ? fromEnd : row.cells().size() - found;
          continue;
        }
        cells = slots.size() == 0 ? row.cells().size() : cells;
        if (fromEnd < 0 ? row.width() > 1 : row.width() > cells || cells < fromEnd) {
          throw sheet.error(
              row,
              "this row's cells cannot be lined up with a column named "
                  + name
                  + ". Name one so, or keep one number on each line.");
        }
        slots.write(number(sheet, row, row.cell(fromEnd < 0 ? 0 : cells - fromEnd), name, bound));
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

  /**
   * Below the header only units may come, or a damaged first slot would be passed over in silence.
   */
  private static boolean isTitle(Row row, boolean belowHeader) {
    String last = row.cell(row.width() - 1);
    return belowHeader
        ? row.cells().stream().allMatch(cell -> cell.matches("-?|[(\\[].*"))
        : Numeral.parse(last) == null && !last.matches("(?i)nan|n/?a|inf|#.*");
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
