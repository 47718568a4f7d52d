package dev.pullwise.logs.readings;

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
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one column's numbers. What 1.234 means is settled at the end, from all that the file has
 * shown.
 */
public final class ValueColumn {

  private static final Map<String, Double> STATES =
      Map.of("true", 1.0, "on", 1.0, "yes", 1.0, "false", 0.0, "off", 0.0, "no", 0.0);

  public final LongList values = new LongList();
  private final Sheet sheet;
  private final String name;
  private final LogOptions options;
  private final Set<Double> sentinels = new HashSet<>();
  private final BitSet unclearPoints = new BitSet();
  private final BitSet unclearCommas = new BitSet();

  /** The first cell of each spelling. */
  private final Map<Numeral.Mark, Row> firstSeen = new EnumMap<>(Numeral.Mark.class);

  private String unit = "";
  private long hundreds;

  public ValueColumn(Sheet sheet, String name, LogOptions options) {
    this.sheet = sheet;
    this.name = name;
    this.options = options;
    options.missing().stream()
        .map(Numeral::parse)
        .filter(Objects::nonNull)
        .forEach(sentinel -> sentinels.add(sentinel.value()));
  }

  /** Null for a cell that is neither a number nor missing. A missing one has the value NaN. */
  public @Nullable Numeral parse(String cell) {
    Numeral numeral = Numeral.parse(cell);
    if (numeral != null
        ? sentinels.contains(numeral.value())
        : Cells.isMissing(cell) || options.missing().stream().anyMatch(cell::equalsIgnoreCase)) {
      return new Numeral(Double.NaN, Numeral.Mark.NONE, "");
    }
    Double state = numeral != null ? null : STATES.get(cell.toLowerCase(Locale.ROOT));
    return state != null ? new Numeral(state, Numeral.Mark.NONE, "") : numeral;
  }

  public void add(Row row, String cell, Numeral numeral) {
    if (!numeral.unit().isEmpty() && !numeral.unit().equals(unit)) {
      if (values.size() > 0) {
        throw sheet.error(
            row,
            name
                + " is "
                + Text.quote(cell)
                + ", but the rows above have "
                + (unit.isEmpty() ? "no unit" : "the unit " + Text.quote(unit))
                + ". Put the column in one unit, or add --missing for this cell.");
      }
      unit = numeral.unit();
    }
    if (!firstSeen.containsKey(numeral.mark())) {
      firstSeen.put(numeral.mark(), new Row(row.line(), List.of(cell)));
    }
    if (numeral.mark() == Numeral.Mark.UNCLEAR_POINT
        || numeral.mark() == Numeral.Mark.UNCLEAR_COMMA) {
      (numeral.mark() == Numeral.Mark.UNCLEAR_POINT ? unclearPoints : unclearCommas)
          .set(values.size());
    }
    hundreds +=
        numeral.mark() == Numeral.Mark.NONE
                && Math.abs(numeral.value()) >= 100
                && Math.abs(numeral.value()) < 1000
            ? 1
            : 0;
    values.add(Double.doubleToLongBits(numeral.value()));
  }

  /**
   * Settles the decimal mark, with the other columns of {@code sample} as a last resort, and
   * returns it.
   */
  public LogOptions.Decimal settle(List<Row> sample) {
    LogOptions.Decimal decimal = options.decimal() != null ? options.decimal() : detect(sample);
    boolean comma = decimal == LogOptions.Decimal.COMMA;
    Row contrary = firstSeen.get(comma ? Numeral.Mark.POINT : Numeral.Mark.COMMA);
    if (contrary != null && options.decimal() != null) {
      throw sheet.error(
          contrary,
          name
              + " is "
              + Text.quote(contrary.cell(0))
              + ", which goes against --decimal "
              + Text.word(decimal)
              + ". Mend the cell, or leave the option out.");
    }
    (comma ? unclearPoints : unclearCommas)
        .stream()
            .forEach(
                index ->
                    values.set(
                        index, Double.doubleToLongBits(Math.rint(1000 * values.getDouble(index)))));
    return decimal;
  }

  private LogOptions.Decimal detect(List<Row> sample) {
    boolean point = firstSeen.containsKey(Numeral.Mark.POINT);
    boolean comma = firstSeen.containsKey(Numeral.Mark.COMMA);
    if (!point && !comma) {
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
    Row unclear =
        firstSeen.getOrDefault(
            Numeral.Mark.UNCLEAR_COMMA,
            hundreds > 0 || comma ? firstSeen.get(Numeral.Mark.UNCLEAR_POINT) : null);
    if (point == comma && unclear != null) {
      throw sheet.error(
          unclear,
          name
              + " is "
              + Text.quote(unclear.cell(0))
              + ", whose mark could part the decimals or the thousands. Add --decimal comma or"
              + " --decimal point.");
    }
    return comma && !point ? LogOptions.Decimal.COMMA : LogOptions.Decimal.POINT;
  }
}
