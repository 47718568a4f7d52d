package dev.pullwise.report.text;

import dev.pullwise.experiment.export.LevelNames;
import dev.pullwise.model.push.PushTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table for push, as the age from which each pair of levels is sent. */
record PushDrawing(PushTable table, LevelNames names) {
  private static final int MOST_LEVELS = 16;

  String text() {
    int levels = table.states().levels();
    String unit =
        table.states().countsWrongSlots()
            ? "once what is held has been wrong for so many slots"
            : "once what is held is so many slots old";
    if (levels > MOST_LEVELS) {
      return "The table is too wide to draw. --export writes it whole.\n";
    }
    List<List<String>> rows =
        IntStream.range(0, levels)
            .mapToObj(
                held ->
                    Stream.concat(
                            Stream.of(names.of(held)),
                            IntStream.range(0, levels).mapToObj(seen -> cell(held, seen)))
                        .toList())
            .toList();
    String drawn =
        Listing.of(
                Stream.concat(
                        Stream.of("held \\ seen"), IntStream.range(0, levels).mapToObj(names::of))
                    .toList(),
                rows.stream())
            .text();
    return "Each row is the "
        + names.kind()
        + " that the receiver holds, and each column the one that the sensor sees.\n"
        + "It sends "
        + unit
        + "; 1 is at once, and . only when max_age forces it.\n\n"
        + drawn
        + (drawn.contains("?")
            ? "\n? marks the state in which it tosses a coin, to spend the budget exactly.\n"
            : "")
        + (drawn.contains("*")
            ? "\n"
                + "* marks a pair that is not sent at every later age. --export has the whole"
                + " table.\n"
            : "");
  }

  private String cell(int held, int seen) {
    double[] chances =
        IntStream.range(1, table.chances().maxAge())
            .mapToDouble(age -> table.chance(age, held, seen))
            .toArray();
    int first = (int) Arrays.stream(chances).takeWhile(chance -> chance == 0).count();
    return first == chances.length
        ? "."
        : (first + 1)
            + (Arrays.stream(chances).anyMatch(chance -> chance > 0 && chance < 1) ? "?" : "")
            + (Arrays.stream(chances).skip(first).anyMatch(chance -> chance == 0) ? "*" : "");
  }
}
