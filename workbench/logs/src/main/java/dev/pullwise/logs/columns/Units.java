package dev.pullwise.logs.columns;

import dev.pullwise.logs.table.ColumnNames;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Finds the unit in a column's name. Brackets also hold labels, as in "Energy Wh (A)", so only
 * known units count.
 */
final class Units {
  private static final String PREFIXED =
      "[mµμukKMGhcdn]?(?:W|Wh|Wp|VA|VAh|VAR|var|varh|V|A|Ah|Hz|J|Pa|bar|g|m|l|L|s|S|Ω|ohm|N|Nm|B|bit|bps|lx|mol|Sv|Bq|cal)";
  private static final String PLAIN =
      "(?i:°[CFK]?|º[CF]|℃|℉|%|% ?rh|‰|deg(?:rees?)?"
          + " ?[CF]?|celsius|pp[mbt]|dB[AmC]?|lux|rpm|psi|inHg|mmHg|mph|km?ph|kmh|kn|kts?|knots|ft|in|mi|gal|gpm|cfs|cfm|lbs?|min|h|hr|d|day|sec|NTU|FNU|pH|[km]?wh|kw|hpa|mb|volts?|amps?|watts?)|K";
  private static final String ONE = "(?:" + PREFIXED + "|" + PLAIN + ")(?:\\^?[23²³])?";
  private static final Pattern UNIT = Pattern.compile(ONE + "(?:[/·]" + ONE + "){0,2}");
  private static final Pattern BRACKETED = Pattern.compile("[(\\[]([^()\\[\\]]{1,12})[)\\]]");

  /** Outside brackets, only those that are no word or abbreviation besides. */
  private static final Pattern BARE =
      Pattern.compile("(?<=[ ,])(?:°[CF]|[kM]?Wh|kW|hPa|ppm)(?=$|[ ,(\\[])");

  private Units() {}

  /** Empty if the name has none. */
  static String in(String name) {
    return BRACKETED
        .matcher(name)
        .results()
        .map(found -> found.group(1).strip())
        .filter(text -> isUnit(text, ColumnNames.key(name)))
        .reduce((earlier, later) -> later)
        .or(() -> BARE.matcher(name).results().map(MatchResult::group).findFirst())
        .orElse("");
  }

  /**
   * Phases and channels go by letters too, so a letter needs the name of its quantity beside it.
   */
  private static boolean isUnit(String text, String key) {
    return switch (text) {
      case "A" -> key.matches(".*(current|amp|strom|courant|corriente).*|i.{0,3}");
      case "C", "F" -> key.matches(".*(temp|dew).*|t.{0,3}");
      case "B", "D", "H", "N", "S", "L2", "L3", "A2", "A3", "B2", "B3", "V2", "V3", "S2", "S3" ->
          false;
      case "min", "Min", "MIN" -> key.matches(".*(time|duration|wait|delay).*");
      default -> UNIT.matcher(text).matches();
    };
  }
}
