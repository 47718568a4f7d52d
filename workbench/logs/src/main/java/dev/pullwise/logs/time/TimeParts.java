package dev.pullwise.logs.time;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.table.ColumnNames;
import dev.pullwise.logs.table.Layout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Finds the columns over which a date and a clock are spread, by their names where those are known,
 * and else by what they hold.
 */
final class TimeParts {
  /**
   * A part of a time, with its names in English, German, French, Spanish, Italian, Dutch,
   * Portuguese and the Nordic languages.
   */
  private enum Part {
    YEAR("year|yr|yy|yyyy|jahr|annee|an|ano|anno|jaar|ar", 0, 2200),
    MONTH("month|mo|mon|mm|monat|mois|mes|mese|maand|manad|maned", 1, 12),
    DAY("day|dy|dd|tag|jour|dia|giorno|dag", 1, 31),
    HOUR(
        "(hour|hr|hh|stunde|std|heure|hora|ora|uur|timme)s?(ofday|ending|beginning|utc)?|h|time|(uhr)?zeit|tijd|tid",
        0,
        24),
    MINUTE("minutes?|min|mn|mi|mm|minut[oi]s?|minuut", 0, 59),
    SECOND("seconds?|sec|ss|sekunde|seconde|segundo|secondo", 0, 60);

    private final String names;
    private final int least;
    private final int most;

    Part(String names, int least, int most) {
      this.names = names;
      this.least = least;
      this.most = most;
    }
  }

  private static final Pattern HALF_DAY = Pattern.compile("(?i)[ap]\\.? ?m\\.?");

  private final Layout layout;
  private final List<Integer> free;

  /** Only the candidates are looked at. */
  TimeParts(Layout layout, List<Integer> candidates) {
    this.layout = layout;
    free = candidates.stream().sorted().collect(toCollection(ArrayList::new));
  }

  /** The columns of the year, the month and the day; empty if there are none. */
  List<Integer> date() {
    List<Integer> named =
        Stream.of(Part.YEAR, Part.MONTH, Part.DAY)
            .flatMap(
                part ->
                    free.stream()
                        .filter(column -> isNamed(column, part) && holds(column, part))
                        .limit(1))
            .toList();
    List<Integer> found =
        named.size() == 3
            ? named
            : free.stream()
                .filter(column -> all(column, number -> number >= 1950 && number <= 2100))
                .flatMap(
                    year ->
                        Stream.of(
                            List.of(year, year + 1, year + 2),
                            List.of(year, year - 1, year - 2),
                            List.of(year, year - 2, year - 1)))
                .filter(
                    order ->
                        free.containsAll(order)
                            && holds(order.get(1), Part.MONTH)
                            && holds(order.get(2), Part.DAY)
                            && advancesByDays(order))
                .max(
                    Comparator.comparing(
                        order ->
                            layout.data.stream()
                                .map(row -> row.cell(order.get(2)))
                                .distinct()
                                .count()))
                .orElse(List.of());
    free.removeAll(found);
    return found;
  }

  /**
   * The columns of the hour, the minute and the second, for as long as they go.
   *
   * @param date the columns that give the day
   */
  List<Integer> clock(List<Integer> date) {
    free.removeAll(date);
    List<Integer> taken = new ArrayList<>(date);
    for (Part part : List.of(Part.HOUR, Part.MINUTE, Part.SECOND)) {
      Optional<Integer> column =
          free.stream()
              .filter(
                  each ->
                      isNamed(each, part)
                          && (holds(each, part) || (part == Part.HOUR && isPacked(each)))
                          && (part == Part.HOUR
                              || repeats(taken)
                              || each == Collections.max(taken) + 1))
              .findFirst()
              .or(
                  () ->
                      free.stream()
                          .filter(each -> repeats(taken) && looksLike(each, part, taken))
                          .findFirst());
      if (column.isEmpty()) {
        break;
      }
      free.remove(column.get());
      taken.add(column.get());
    }
    return List.copyOf(taken.subList(date.size(), taken.size()));
  }

  /** The columns of AM or PM and of the zone, in the order in which they follow a clock. */
  List<Integer> suffixes() {
    return Stream.<Predicate<String>>of(HALF_DAY.asMatchPredicate(), Stamp::isZone)
        .flatMap(
            test ->
                free.stream()
                    .filter(
                        column ->
                            !layout.data.isEmpty()
                                && layout.data.stream()
                                    .limit(50)
                                    .allMatch(row -> test.test(row.cell(column)))
                                && (test.test("AM") || isZoneColumn(column)))
                    .limit(1))
        .toList();
  }

  /** Spells a clock from the columns that {@link #clock} found. */
  Function<Row, String> spelling(List<Integer> clock) {
    if (clock.size() == 1 && isPacked(clock.get(0))) {
      return row ->
          " "
              + StringUtils.leftPad(row.cell(clock.get(0)), 4, '0')
                  .replaceFirst("(\\d\\d)$", ":$1");
    }
    return row ->
        clock.isEmpty()
            ? ""
            : IntStream.range(0, 3)
                .mapToObj(
                    part ->
                        StringUtils.leftPad(
                            part < clock.size() ? row.cell(clock.get(part)) : "", 2, '0'))
                .collect(joining(":", " ", ""));
  }

  /**
   * A word such as TEST has the shape of a zone, so the column must be named for one or hold a
   * usual one.
   */
  private boolean isZoneColumn(int column) {
    return ColumnNames.key(layout.names.get(column)).matches("tz.*|.*(zone|offset).*")
        || layout
            .data
            .get(0)
            .cell(column)
            .matches("UTC.*|GMT.*|[CEW]ES?T|MES?Z|[ECMP][SD]T|BST|.*/.*|[-+]\\d\\d:\\d\\d");
  }

  /**
   * An hour runs through the day, and a minute or a second follows the part before it. A sensor's
   * number does neither.
   */
  private boolean looksLike(int column, Part part, List<Integer> taken) {
    IntSummaryStatistics seen =
        layout.data.stream().mapToInt(row -> number(row, column)).summaryStatistics();
    if (part != Part.HOUR) {
      return column == Collections.max(taken) + 1
          && holds(column, part)
          && seen.getMax() >= 30
          && seen.getMin() < 30;
    }
    boolean throughTheDay =
        holds(column, part)
            ? seen.getMin() <= 1
                && (seen.getMax() >= 23
                    || (seen.getMax() >= 18 && all(column, hour -> hour % 2 == 0 || hour % 3 == 0)))
            : isPacked(column) && seen.getMin() <= 100 && seen.getMax() >= 2300;
    return (throughTheDay || (holds(column, part) && stepsEvenly(column)))
        && !ColumnNames.namesSensors(layout.names.get(column))
        && runsOneWay(column, taken);
  }

  /** Hours go on at one pace, past midnight too. */
  private boolean stepsEvenly(int column) {
    int[] steps =
        IntStream.range(1, layout.data.size())
            .map(
                at ->
                    Math.floorMod(
                        number(layout.data.get(at), column)
                            - number(layout.data.get(at - 1), column),
                        24))
            .distinct()
            .toArray();
    return steps.length == 1 && steps[0] != 0 && 24 % Math.min(steps[0], 24 - steps[0]) == 0;
  }

  private boolean runsOneWay(int column, List<Integer> within) {
    int[] steps = new int[3];
    IntStream.range(1, layout.data.size())
        .filter(at -> agree(at, within))
        .forEach(
            at ->
                steps[
                    1
                        + Integer.signum(
                            number(layout.data.get(at), column)
                                - number(layout.data.get(at - 1), column))]++);
    return 10 * Math.min(steps[0], steps[2]) < Math.max(steps[0], steps[2]);
  }

  private boolean advancesByDays(List<Integer> order) {
    long[] days =
        layout.data.stream()
            .mapToLong(
                row ->
                    (number(row, order.get(0)) * 12L + number(row, order.get(1))) * 31
                        + number(row, order.get(2)))
            .toArray();
    return IntStream.range(1, days.length)
            .filter(at -> Math.abs(days[at] - days[at - 1]) > 7)
            .count()
        <= 0.1 * days.length;
  }

  /** Whether many neighbouring rows agree in these columns. */
  private boolean repeats(List<Integer> columns) {
    return 3 * IntStream.range(1, layout.data.size()).filter(at -> agree(at, columns)).count()
        >= layout.data.size();
  }

  private boolean agree(int at, List<Integer> columns) {
    return columns.stream()
        .allMatch(
            column ->
                layout.data.get(at).cell(column).equals(layout.data.get(at - 1).cell(column)));
  }

  private boolean isNamed(int column, Part part) {
    return ColumnNames.key(layout.names.get(column)).matches(part.names);
  }

  private boolean holds(int column, Part part) {
    return all(column, number -> number >= part.least && number <= part.most);
  }

  /** As in 930 for half past nine. */
  private boolean isPacked(int column) {
    return !holds(column, Part.HOUR)
        && all(column, number -> number >= 0 && number <= 2400 && number % 100 < 60);
  }

  private boolean all(int column, IntPredicate test) {
    return !layout.data.isEmpty()
        && layout.data.stream().allMatch(row -> test.test(number(row, column)));
  }

  /** -1 for anything but a small whole number. */
  private static int number(Row row, int column) {
    String cell = row.cell(column);
    return cell.length() <= 4 && StringUtils.isNumeric(cell) ? Integer.parseInt(cell) : -1;
  }
}
