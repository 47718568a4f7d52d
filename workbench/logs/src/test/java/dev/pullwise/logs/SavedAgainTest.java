package dev.pullwise.logs;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.logs.readings.Series;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** One log gives the same readings however a program saves it again. */
class SavedAgainTest {
  private static final List<String> DATES =
      List.of(
          "yyyy-MM-dd'T'HH:mm:ss",
          "yyyy-MM-dd HH:mm",
          "dd.MM.yyyy HH:mm:ss",
          "M/d/yyyy h:mm a",
          "yyyy/MM/dd HH:mm:ss",
          "d MMM yyyy HH:mm",
          "yyyy-MM-dd'T'HH:mm:ss.SSS'+01:00'");
  private static final List<String> ENCODINGS =
      List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252");
  private static final String COLUMN = "Température";

  private static <T> T any(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Property(seed = "1", tries = 240)
  void givesTheSameReadings(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    double[] readings = random.ints(30, -200, 400).mapToDouble(tenths -> tenths / 10.0).toArray();
    DateTimeFormatter dates = DateTimeFormatter.ofPattern(any(DATES, random), Locale.US);
    List<List<String>> rows = new ArrayList<>(List.of(List.of("Date", COLUMN, "Note")));
    for (int row = 0; row < readings.length; row++) {
      rows.add(
          List.of(
              dates.format(LocalDateTime.of(2025, 5, 17, 22, 0).plusMinutes(30L * row)),
              String.format(Locale.ROOT, "%.1f", readings[row]),
              "ok"));
    }
    Path file = Files.createTempFile("saved", ".log");
    try {
      switch (random.nextInt(3)) {
        case 0 -> Logs.workbook(file, Map.of("log", padded(rows, random)));
        case 1 ->
            save(
                file,
                rows.stream()
                    .skip(1)
                    .map(
                        row ->
                            "{\"Date\": \""
                                + row.get(0)
                                + "\", \""
                                + COLUMN
                                + "\": "
                                + row.get(1)
                                + "}"
                                + (random.nextInt(9) == 0 ? "\n" : "")),
                random);
        default -> {
          String separator = any(List.of(",", ";", "\t", "|"), random);
          String mark = separator.equals(",") ? "." : any(List.of(".", ","), random);
          String quote = any(List.of("", "\""), random);
          save(
              file,
              padded(rows, random).stream()
                  .map(
                      row ->
                          row.stream()
                              .map(
                                  cell ->
                                      quote
                                          + (cell.matches("-?\\d+\\.\\d")
                                              ? cell.replace(".", mark)
                                              : cell)
                                          + quote)
                              .collect(joining(separator))),
              random);
        }
      }
      Series series = Logs.series(file, COLUMN);

      assertThat(series.stream().toArray()).containsExactly(readings);
      assertThat(Logs.stepsInSeconds(series)).containsOnly(1800);
    } finally {
      Files.delete(file);
    }
  }

  private static List<List<String>> padded(List<List<String>> rows, Random random) {
    List<List<String>> padded =
        new ArrayList<>(
            random.nextBoolean() ? List.of(List.of("Cold room 2 in May"), List.of("")) : List.of());
    for (List<String> row : rows) {
      padded.add(row);
      padded.addAll(Collections.nCopies(random.nextInt(9) / 8, List.of("", "", "")));
    }
    return padded;
  }

  private static void save(Path file, Stream<String> lines, Random random) throws IOException {
    String end = any(List.of("\n", "\r\n"), random);
    Files.write(file, lines.collect(joining(end, "", end)).getBytes(any(ENCODINGS, random)));
  }
}
