package dev.pullwise.logs.columns;

import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Row;
import dev.pullwise.logs.cell.Stamp;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.logs.table.LongList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column's numbers. What 1.234 means is settled at the end, from all that the file has
 * shown.
 */
public final class ValueColumn {
  private static final Map<String, Double> STATES =
      Map.of(
          "true", 1.0, "on", 1.0, "yes", 1.0, "false", 0.0, "off", 0.0, "no", 0.0, "open", 1.0,
          "closed", 0.0);
  private static final Numeral MISSING = new Numeral(Double.NaN, Numeral.Mark.NONE, "");

  private final Sheet sheet;
  private final int index;
  private final String name;
  private final LogOptions options;
  private final boolean ofLosses;
  private final double[] sentinels;

  /** Where each list has a number whose mark is unclear, for a point and for a comma. */
  private final Map<Numeral.Mark, IdentityHashMap<LongList, BitSet>> unclear =
      new EnumMap<>(Numeral.Mark.class);

  /** The first cell of each spelling. */
  private final Map<Numeral.Mark, Row> firstSeen = new EnumMap<>(Numeral.Mark.class);

  private String unit = "";
  private long count;
  private long hundreds;
  private int shortest = Integer.MAX_VALUE;
  private boolean outcomes;

  ValueColumn(Sheet sheet, int index, String name, Request request) {
    this.sheet = sheet;
    this.index = index;
    this.name = name;
    options = request.options();
    ofLosses = request.purpose() == Request.Purpose.LOSSES;
    sentinels =
        options.missing().stream()
            .map(Numeral::parse)
            .filter(Objects::nonNull)
            .mapToDouble(Numeral::value)
            .toArray();
  }

  public String name() {
    return name;
  }

  /** From the cells or else from the name; empty if neither has one. */
  public String unit() {
    return !unit.isEmpty() || !Text.printable(name).equals(name) ? unit : Units.in(name);
  }

  /** Whether it named fates in words, so that 1 is an arrival whatever the column is called. */
  public boolean hasOutcomes() {
    return outcomes;
  }

  int index() {
    return index;
  }

  static boolean isReading(String cell) {
    return Numeral.parse(cell) != null || STATES.containsKey(cell.toLowerCase(Locale.ROOT));
  }

  /** Null for a cell that is neither a number nor missing. A missing one has the value NaN. */
  @Nullable Numeral parse(String cell) {
    Numeral numeral = Numeral.parse(cell);
    if (numeral != null) {
      for (double sentinel : sentinels) {
        numeral = numeral.value() == sentinel ? MISSING : numeral;
      }
      return numeral;
    }
    Double state = STATES.get(cell.toLowerCase(Locale.ROOT));
    Boolean arrived = (ofLosses && state == null) ? Outcomes.of(cell) : null;
    if (arrived != null) {
      outcomes = true;
      return new Numeral(arrived ? 1 : 0, Numeral.Mark.NONE, "");
    }
    return Cells.isMissing(cell) || options.missing().stream().anyMatch(cell::equalsIgnoreCase)
        ? MISSING
        : state == null ? null : new Numeral(state, Numeral.Mark.NONE, "");
  }

  /**
   * Why this row's cell cannot be read. Leaving a packet's row out would change the count, so that
   * cure is for readings alone.
   */
  String refusal(Row row) {
    String cell = row.cell(index);
    return Text.quote(name)
        + " is "
        + Text.quote(cell)
        + (ofLosses
            ? ", which is no packet's number, and no word for its fate that Pullwise knows. Replace"
                + " the column by 1 for lost and 0 for not."
            : cell.matches("[(<>~≈≤≥] ?-?[\\d.,]+\\)?|[\\d.,]+-")
                ? ", which is no plain number. Write it as one, such as -19.8."
                : ", which is no reading. If it stands for none, add --missing "
                    + Text.shellWord(Text.printable(StringUtils.left(cell, 80)))
                    + ".");
  }

  boolean isShorterThanAll(String cell) {
    return count >= 5
        && cell.length() < shortest
        && (Numeral.parse(cell) != null || cell.matches("[-+.,]?"));
  }

  /** Whether its cell is empty only because the row is another sensor's. */
  boolean isAbsentFrom(Row row, List<Integer> timeColumns) {
    return row.cell(index).isEmpty()
        && IntStream.range(0, row.cells().size())
            .anyMatch(other -> !timeColumns.contains(other) && isReading(row.cell(other)));
  }

  void add(Row row, Numeral numeral, LongList values) {
    if (!Double.isNaN(numeral.value())) {
      note(row, numeral);
      if (numeral.mark() == Numeral.Mark.UNCLEAR_POINT
          || numeral.mark() == Numeral.Mark.UNCLEAR_COMMA) {
        unclear
            .computeIfAbsent(numeral.mark(), unused -> new IdentityHashMap<>())
            .computeIfAbsent(values, unused -> new BitSet())
            .set(values.size());
      }
    }
    values.addDouble(numeral.value());
  }

  private void note(Row row, Numeral numeral) {
    String cell = row.cell(index);
    if (!numeral.unit().isEmpty() && !numeral.unit().equals(unit)) {
      if (count > 0) {
        throw sheet.error(
            row,
            Text.quote(name)
                + " is "
                + Text.quote(cell)
                + ", but the rows above have "
                + (unit.isEmpty() ? "no unit" : "the unit " + Text.quote(unit))
                + ". Put the column in one unit.");
      }
      unit = numeral.unit();
    }
    if (!firstSeen.containsKey(numeral.mark())) {
      firstSeen.put(numeral.mark(), new Row(row.line(), List.of(cell)));
    }
    count++;
    shortest = Math.min(shortest, cell.length());
    hundreds +=
        numeral.mark() == Numeral.Mark.NONE
                && Math.abs(numeral.value()) >= 100
                && Math.abs(numeral.value()) < 1000
            ? 1
            : 0;
  }

  /**
   * Settles the decimal mark, with the other columns of {@code sample} as a last resort, and
   * returns it.
   */
  LogOptions.Decimal settle(List<Row> sample) {
    LogOptions.Decimal decimal = options.decimal() != null ? options.decimal() : detect(sample);
    boolean comma = decimal == LogOptions.Decimal.COMMA;
    Row contrary = firstSeen.get(comma ? Numeral.Mark.POINT : Numeral.Mark.COMMA);
    if (contrary != null && options.decimal() != null) {
      throw sheet.error(
          contrary,
          Text.quote(name)
              + " is "
              + Text.quote(contrary.cell(0))
              + ", which goes against --decimal "
              + Text.word(decimal)
              + ". Mend the cell, or leave the option out.");
    }
    unclear
        .getOrDefault(
            comma ? Numeral.Mark.UNCLEAR_POINT : Numeral.Mark.UNCLEAR_COMMA,
            new IdentityHashMap<>())
        .forEach(
            (values, thousands) ->
                thousands.stream()
                    .forEach(
                        at ->
                            values.set(
                                at,
                                Double.doubleToLongBits(Math.rint(1000 * values.getDouble(at))))));
    return decimal;
  }

  private LogOptions.Decimal detect(List<Row> sample) {
    boolean point = firstSeen.containsKey(Numeral.Mark.POINT);
    boolean comma = firstSeen.containsKey(Numeral.Mark.COMMA);
    if (!point && !comma && !unclear.isEmpty()) {
      Set<Numeral.Mark> elsewhere =
          sample.stream()
              .flatMap(row -> row.cells().stream())
              .filter(cell -> Stamp.parse("t" + cell) == null)
              .map(Numeral::parse)
              .filter(Objects::nonNull)
              .map(Numeral::mark)
              .collect(Collectors.toSet());
      point = elsewhere.contains(Numeral.Mark.POINT);
      comma = elsewhere.contains(Numeral.Mark.COMMA);
    }
    // Three decimals after a point are common, and only whole hundreds beside them cast doubt on
    // that.
    Row doubtful =
        firstSeen.getOrDefault(
            Numeral.Mark.UNCLEAR_COMMA,
            hundreds > 0 || comma ? firstSeen.get(Numeral.Mark.UNCLEAR_POINT) : null);
    if (point == comma && doubtful != null) {
      throw sheet.error(
          doubtful,
          Text.quote(name)
              + " is "
              + Text.quote(doubtful.cell(0))
              + ", whose mark could part the decimals or the thousands. Add --decimal comma or"
              + " --decimal point.");
    }
    return comma && !point ? LogOptions.Decimal.COMMA : LogOptions.Decimal.POINT;
  }
}
