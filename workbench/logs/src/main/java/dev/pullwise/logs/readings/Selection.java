package dev.pullwise.logs.readings;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.Layout;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Picks one sensor's rows, and notices when a file stacks several and nobody has picked. */
public final class Selection {
  private static final Pattern SENSOR_NAME =
      Pattern.compile(
          "(enddeviceids)?(sensor|device|dev|entity|node|station|mote|logger|meter|topic|parameter|variable|measurement|metric|field|location|site|room|series|statistic)(id|name|eui|no|nr|code|type)?|id|name|mac");
  private static final int MOST_VALUES = 2000;

  private final Sheet sheet;
  private final Layout layout;
  private final String option;
  private final Map<Integer, String> wanted = new LinkedHashMap<>();

  /** The different cells of each column that could name a sensor, up to a limit. */
  private final Map<Integer, Set<String>> seen = new LinkedHashMap<>();

  private final Set<String> rejected = new LinkedHashSet<>();
  private long rows;

  public Selection(
      Sheet sheet, Layout layout, List<Integer> taken, List<String> where, String option) {
    this.sheet = sheet;
    this.layout = layout;
    this.option = option;
    for (String condition : where) {
      String[] parts = condition.split("=", 2);
      if (parts.length < 2) {
        throw new InputException(
            option,
            Text.quote(condition) + " has no value. Write COLUMN=VALUE, as in sensor=kitchen.");
      }
      wanted.put(layout.column(parts[0].strip(), option), parts[1].strip());
    }
    layout.all().stream()
        .filter(
            column ->
                !taken.contains(column)
                    && !wanted.containsKey(column)
                    && !layout.names.get(column).isEmpty())
        .filter(
            column ->
                !Layout.mostly(
                    layout.data,
                    column,
                    cell -> cell.matches("-?\\d+[.,]\\d+") || Stamp.parse(cell) != null))
        .limit(100)
        .forEach(column -> seen.put(column, new LinkedHashSet<>()));
  }

  public boolean admits(Row row) {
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

  /** Takes note of a row that gave a reading. */
  public void record(Row row) {
    rows++;
    seen.forEach(
        (column, cells) -> {
          if (cells.size() < MOST_VALUES && !row.cell(column).isEmpty()) {
            cells.add(row.cell(column));
          }
        });
  }

  public void checkAnyAdmitted() {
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
   * Refuses a file in which some column takes a few values, if its name speaks of sensors.
   *
   * @param timesRepeat whether so many readings share a time that a column of any name will do
   */
  public void checkOneSensor(boolean timesRepeat) {
    seen.entrySet().stream()
        .filter(
            entry ->
                entry.getValue().size() > 1
                    && entry.getValue().size() < Math.min(MOST_VALUES, rows / 2 + 1)
                    && (timesRepeat || namesSensors(entry.getKey())))
        .min(
            Comparator.<Map.Entry<Integer, Set<String>>, Boolean>comparing(
                    entry -> !namesSensors(entry.getKey()))
                .thenComparing(entry -> entry.getValue().size()))
        .ifPresent(
            entry -> {
              String name = layout.names.get(entry.getKey());
              throw sheet.error(
                  "seems to hold several sensors: "
                      + Text.quote(name)
                      + " is "
                      + quoted(entry.getValue())
                      + ". Pick one with "
                      + option
                      + " "
                      + Text.shellWord(
                          Text.printable(name + "=" + entry.getValue().iterator().next()))
                      + ", or take all rows as one with "
                      + option
                      + " "
                      + Text.shellWord(Text.printable(name + "=*"))
                      + ".");
            });
  }

  private boolean namesSensors(int column) {
    String name = layout.names.get(column);
    return SENSOR_NAME.matcher(Layout.key(name.substring(name.lastIndexOf('.') + 1))).matches();
  }

  private static String quoted(Set<String> cells) {
    return Text.some(cells.stream().map(Text::quote).toList());
  }
}
