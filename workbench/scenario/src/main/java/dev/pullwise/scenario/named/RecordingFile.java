package dev.pullwise.scenario.named;

import dev.pullwise.files.Csv;
import dev.pullwise.files.Text;
import dev.pullwise.files.WholeFile;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.model.Limits;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.link.Replay;
import dev.pullwise.scenario.yaml.Setting;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;

/** A recording as a table with a row for each slot. */
final class RecordingFile {
  private static final String READING = "reading";
  private static final String HOUR = "hour";

  private final Sheet sheet;

  /**
   * R writes row names and no header for them, so a column is found by its distance from the row's
   * end.
   */
  private final Map<String, Integer> fromEnd = new HashMap<>();

  private int cells;

  private RecordingFile(Sheet sheet) {
    this.sheet = sheet;
  }

  static WholeFile.Content content(String column, Recorded recorded) {
    Replay replay = recorded.replay();
    Recording hours = recorded.hours();
    return out -> {
      var rows =
          new StringBuilder(
              column
                  + (replay.hasReadings() ? "," + READING : "")
                  + (hours == null ? "" : "," + HOUR)
                  + "\n");
      for (int slot = 0; slot < replay.levels().length(); slot++) {
        rows.append(replay.levels().at(slot));
        if (replay.hasReadings()) {
          Csv.appendFigure(rows.append(','), replay.readings()[slot]);
        }
        if (hours != null) {
          rows.append(',').append(hours.at(slot));
        }
        if (rows.append('\n').length() > 1 << 15) {
          out.append(rows);
          rows.setLength(0);
        }
      }
      out.append(rows);
    };
  }

  /**
   * Reads the column of this name, or the only one, whose numbers must be under {@code bound}.
   *
   * @param whole whether to read the readings and hours too, where the file has them
   */
  static Recorded read(Path path, String name, int bound, boolean whole) {
    try (var sheet = Sheet.open(path)) {
      return new RecordingFile(sheet).read(name, bound, whole);
    }
  }

  private Recorded read(String name, int bound, boolean whole) {
    var slots = new ByteArrayOutputStream();
    var hours = new ByteArrayOutputStream();
    DoubleStream.Builder readings = DoubleStream.builder();
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      if (row.isComment()) {
        continue;
      }
      if (slots.size() == 0 && isTitle(row, !fromEnd.isEmpty())) {
        takeHeader(row, whole ? List.of(name, READING, HOUR) : List.of(name));
        continue;
      }
      cells = slots.size() == 0 ? row.cells().size() : cells;
      if (fromEnd.isEmpty()
          ? row.width() > 1
          : row.width() > cells || cells < Collections.max(fromEnd.values())) {
        throw sheet.error(
            row,
            "this row's cells cannot be lined up with a column named "
                + name
                + ". Name one so, or keep one number on each line.");
      }
      slots.write(whole(row, name, bound));
      if (fromEnd.containsKey(READING)) {
        readings.add(reading(row));
      }
      if (fromEnd.containsKey(HOUR)) {
        hours.write(whole(row, HOUR, Drift.HOURS));
      }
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
    return new Recorded(
        new Replay(new Recording(slots.toByteArray()), readings.build().toArray()),
        hours.size() == 0 ? null : new Recording(hours.toByteArray()));
  }

  private void takeHeader(Row row, List<String> wanted) {
    List<String> names = row.cells().stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    if (names.contains(wanted.get(0))) {
      wanted.stream()
          .filter(names::contains)
          .forEach(name -> fromEnd.put(name, names.size() - names.indexOf(name)));
    }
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

  private String cell(Row row, String name) {
    return row.cell(cells - fromEnd.getOrDefault(name, cells));
  }

  private double reading(Row row) {
    Numeral numeral = Numeral.parse(cell(row, READING));
    if (numeral == null) {
      throw sheet.error(
          row,
          READING
              + " is "
              + Text.quote(cell(row, READING))
              + ", but it needs a number in every slot. Mend it, or remove the column.");
    }
    return numeral.value();
  }

  private int whole(Row row, String name, int bound) {
    String cell = cell(row, name);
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
