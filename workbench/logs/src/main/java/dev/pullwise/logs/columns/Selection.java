package dev.pullwise.logs.columns;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.ColumnNames;
import dev.pullwise.logs.table.Layout;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Picks the rows that were asked for, and notices when a file stacks several sensors and nobody has
 * picked.
 */
public final class Selection {
  private static final int MOST_VALUES = 2000;
  private static final int MOST_COLUMNS = 100;

  /** What one column that could name a sensor has held. */
  private static final class Labels {
    final int column;
    final String name;
    final Set<String> distinct = new LinkedHashSet<>();

    /** Those that more than one row has. */
    final Set<String> repeated = new HashSet<>();

    String last = "";
    long changes;

    /** Those between rows of one time. */
    long changesAtTies;

    Labels(int column, String name) {
      this.column = column;
      this.name = name;
    }

    /** Whether each label's rows come together. */
    boolean comesInBlocks() {
      return changes < distinct.size();
    }
  }

  private final Sheet sheet;
  private final Request request;
  private final String option;
  private final Map<Integer, String> wanted = new LinkedHashMap<>();
  private final List<Labels> labels;
  private final Set<String> rejected = new LinkedHashSet<>();
  private @Nullable String watchedKey;
  private long rows;
  private long ties;
  private long lastTime;

  Selection(Sheet sheet, Layout layout, List<Integer> taken, Request request) {
    this.sheet = sheet;
    this.request = request;
    option = request.purpose().whereOption;
    for (String condition : request.options().where()) {
      String[] parts = condition.split("=", 2);
      if (parts.length < 2) {
        throw new InputException(
            option,
            Text.quote(condition) + " has no value. Write COLUMN=VALUE, as in sensor=kitchen.");
      }
      wanted.put(layout.column(parts[0].strip(), option), parts[1].strip());
    }
    labels =
        layout.all().stream()
            .filter(
                column ->
                    !taken.contains(column)
                        && !wanted.containsKey(column)
                        && !layout.names.get(column).isEmpty()
                        && !layout.isInList(column))
            .filter(
                column ->
                    !Layout.mostly(
                        layout.data,
                        column,
                        cell -> cell.matches("-?\\d+[.,]\\d+") || Stamp.parse(cell) != null))
            .limit(MOST_COLUMNS)
            .map(column -> new Labels(column, layout.names.get(column)))
            .toList();
  }

  boolean admits(Row row) {
    if (wanted.isEmpty()) {
      return true;
    }
    for (Map.Entry<Integer, String> condition : wanted.entrySet()) {
      String cell = row.cell(condition.getKey());
      if (!condition.getValue().equals("*") && !cell.equalsIgnoreCase(condition.getValue())) {
        if (rejected.size() < MOST_VALUES) {
          rejected.add(cell);
        }
        return false;
      }
    }
    return true;
  }

  /**
   * Takes note of a row that gave a reading. Where rows are parted into sensors, the first sensor's
   * stand for all.
   */
  void record(Row row, String key, long time) {
    watchedKey = watchedKey == null ? key : watchedKey;
    if (!key.equals(watchedKey)) {
      return;
    }
    boolean tie = rows++ > 0 && time == lastTime;
    ties += tie ? 1 : 0;
    lastTime = time;
    for (Labels each : labels) {
      String cell = row.cell(each.column);
      if (each.repeated.size() < 2 && each.distinct.contains(cell)) {
        each.repeated.add(cell);
      }
      if (!cell.isEmpty() && !cell.equals(each.last) && each.distinct.size() < MOST_VALUES) {
        each.changes += each.last.isEmpty() ? 0 : 1;
        each.changesAtTies += tie ? 1 : 0;
        each.last = cell;
        each.distinct.add(cell);
      }
    }
  }

  void checkAnyAdmitted() {
    if (rows == 0 && !rejected.isEmpty()) {
      throw sheet.error(
          "no row with a reading matches "
              + option
              + ". The values there are "
              + quoted(rejected)
              + ".");
    }
  }

  /**
   * Refuses a file in which some column takes a few values, if its name speaks of sensors or if it
   * explains what is wrong with the times.
   *
   * @param timesClash whether many readings share their time with another
   * @param restarts how often the clock starts again
   * @return a remark on a sensor that was only renamed, if there is one
   */
  public Optional<String> checkOneSensor(boolean timesClash, int restarts) {
    Predicate<Labels> explains =
        each ->
            (timesClash && (5 * ties < rows || each.changesAtTies >= 0.9 * ties))
                || (restarts > 0 && each.comesInBlocks() && each.changes == restarts);
    List<Labels> several =
        labels.stream()
            .filter(
                each ->
                    each.distinct.size() > 1
                        && each.distinct.size() < Math.min(MOST_VALUES, rows / 2 + 1)
                        && (ColumnNames.namesSensors(each.name) || explains.test(each)))
            .sorted(
                Comparator.<Labels, Boolean>comparing(each -> !ColumnNames.namesSensors(each.name))
                    .thenComparing(each -> !isId(each))
                    .thenComparing(each -> each.distinct.size()))
            .toList();
    if (several.isEmpty()) {
      return Optional.empty();
    }
    if (several.stream().allMatch(each -> each.repeated.size() < 2 && each.distinct.size() == 2)) {
      return Optional.of(
          Text.quote(several.get(0).name)
              + " differs in a single row, which is taken to be of the same sensor");
    }
    Optional<Labels> oneId =
        labels.stream().filter(each -> each.distinct.size() == 1 && isId(each)).findFirst();
    Labels first = several.get(0);
    if (oneId.isPresent()
        && !timesClash
        && restarts == 0
        && several.stream()
            .allMatch(
                each ->
                    (each.changes <= 2L * each.distinct.size()
                            || request.purpose() == Request.Purpose.LOSSES)
                        && ColumnNames.key(each.name).endsWith("name"))) {
      return Optional.of(
          Text.quote(first.name)
              + " changes while "
              + Text.quote(oneId.get().name)
              + " stays, so it is one device that was renamed");
    }
    Function<String, String> where =
        value -> option + " " + Text.shellWord(Text.printable(first.name + "=" + value));
    throw sheet.error(
        "seems to hold several sensors: "
            + Text.quote(first.name)
            + " is "
            + quoted(first.distinct)
            + ". Pick one with "
            + where.apply(first.distinct.iterator().next())
            + (request.purpose() == Request.Purpose.READINGS && request.by() == null
                ? ", or fit them all with --by " + Text.shellWord(Text.printable(first.name))
                : "")
            + "."
            + (first.comesInBlocks() && !timesClash
                ? " If it is one sensor that was renamed or restarted, write "
                    + where.apply("*")
                    + "."
                : ""));
  }

  private static boolean isId(Labels each) {
    return ColumnNames.namesSensors(each.name)
        && ColumnNames.key(each.name).matches(".*(id|eui|mac)");
  }

  private static String quoted(Set<String> cells) {
    return Text.some(cells.stream().map(Text::quote).toList());
  }
}
