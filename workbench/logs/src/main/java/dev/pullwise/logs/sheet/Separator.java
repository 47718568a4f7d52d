package dev.pullwise.logs.sheet;

import dev.pullwise.logs.cell.Cells;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;

/** What stands between cells, in the order of preference when two would do. */
public enum Separator {
  TAB("\t"),
  SEMICOLON(";"),
  PIPE("|"),
  COMMA(","),
  /** A single column. */
  NONE("\u001f"),
  SPACE(" ");

  private final String mark;

  Separator(String mark) {
    this.mark = mark;
  }

  CSVFormat format() {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(mark)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(this != SPACE)
        .setTrailingData(true)
        .setLenientEof(true)
        .get();
  }

  List<String> cells(CSVRecord record) {
    List<String> cells = new ArrayList<>(record.size());
    for (String cell : record.values()) {
      add(cell, cells);
    }
    return cells;
  }

  List<String> cellsOfUnquoted(String line) {
    List<String> cells = new ArrayList<>(4);
    int from = 0;
    for (int to = line.indexOf(mark); to >= 0; to = line.indexOf(mark, from)) {
      add(line.substring(from, to), cells);
      from = to + 1;
    }
    add(line.substring(from), cells);
    return cells;
  }

  private void add(String cell, List<String> cells) {
    if (this != SPACE || !cell.isEmpty()) {
      cells.add(trimmed(cell));
    }
  }

  static String trimmed(String cell) {
    boolean plain =
        !cell.isEmpty() && isPlain(cell.charAt(0)) && isPlain(cell.charAt(cell.length() - 1));
    return plain ? cell : StringUtils.strip(cell, " \t\u00a0\u202f\u200b\ufeff\0\u001a");
  }

  private static boolean isPlain(char next) {
    return next > ' ' && next < 127;
  }

  /** The separator under which the most digits of the sample fall into numbers and dates. */
  static Separator detect(String sample) {
    List<String> lines = sample.lines().filter(line -> !line.isBlank()).limit(150).toList();
    long perfect = 2 * digitsIn(lines.stream().skip(lines.size() / 3)) + 1;
    Separator best = COMMA;
    long bestScore = -1;
    for (Separator separator : values()) {
      if (sample.startsWith("sep=" + separator.mark)) {
        return separator;
      }
      long score = bestScore < perfect ? separator.score(lines) : -1;
      if (score > bestScore) {
        best = separator;
        bestScore = score;
      }
    }
    return best;
  }

  private long score(List<String> lines) {
    if (this != NONE && lines.stream().noneMatch(line -> line.contains(mark))) {
      return -1;
    }
    long digits = 0;
    int split = 0;
    boolean wordy = false;
    boolean splitsWords = false;
    for (int at = 0; at < lines.size(); at++) {
      String line = lines.get(at);
      List<String> cells = line.contains("\"") ? split(line) : cellsOfUnquoted(line);
      long found =
          digitsIn(
              cells.stream()
                  .filter(
                      cell -> Cells.isValue(cell) && !cell.endsWith(",") && !cell.endsWith(";")));
      // A date in a title would else decide between "12:00:00,1" as a time and as a time with a
      // reading.
      digits += at >= lines.size() / 3 ? found : 0;
      split += cells.size() > 1 ? 1 : 0;
      wordy |= found == 0;
      splitsWords |= found == 0 && cells.size() > 1;
    }
    if (this != NONE && split == 0) {
      return -1;
    }
    // A tie, as with rows such as 21,5, goes to the separator only if the header has it too.
    return 2 * digits + (this == NONE || splitsWords || !wordy ? 1 : 0);
  }

  private static long digitsIn(Stream<String> texts) {
    return texts.flatMapToInt(String::chars).filter(Character::isDigit).count();
  }

  List<String> split(String line) {
    try (CSVParser parser = CSVParser.parse(line, format())) {
      return parser.stream().findFirst().map(this::cells).orElse(List.of());
    } catch (IOException | UncheckedIOException e) {
      return List.of(line);
    }
  }
}
