package dev.pullwise.logs.sheet;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import dev.pullwise.files.Text;
import dev.pullwise.logs.cell.Cells;
import dev.pullwise.logs.cell.Numeral;
import dev.pullwise.logs.cell.Stamp;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Lines that label their own numbers: {@code key=value}, {@code Label: 21.3 C}, InfluxDB's line
 * protocol, and a topic followed by JSON. What stands before the labels may be a time.
 */
final class LabelledRecords implements Records {
  private static final String TIME = "time";
  private static final int MOST_LINE = 1 << 16;

  private static final String LABEL =
      "(?<![\\w.:/-])(\\p{L}[\\p{L}\\w./%-]{0,60}+(?: \\p{L}[\\p{L}\\w./%-]{0,30}+){0,2}?(?:"
          + " ?[(\\[][^()\\[\\]=:]{1,12}[)\\]])?|_\\w{1,30}) ?[:=][ \\t]*";
  private static final String UNIT =
      "(?:(?: ?[°*º]\\p{L}?| ?%(?:RH)?|\\p{L}{1,5}|"
          + " (?:[CFKVAWms]|[hk]?Pa|mbar|bar|pp[mb]|m[VAWms]|kWh?|lu?x|cm|km/h|m/s|dBm?|Hz|[µu]g/m[³3]))(?![\\p{L}\\d])(?!"
          + " ?[:=]))?";
  private static final Pattern PAIR =
      Pattern.compile(
          LABEL
              + "(?:\"([^\"]*+)\"|(\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}["
              + " T]\\d\\d?:\\d\\d[\\d:.]*+[^\\s,;]*+)|([-+]?\\d++(?:[.,]\\d++)?(?:[eE][-+]?\\d++)?)(?![.:/-]?\\d)"
              + UNIT
              + "(?![\\w-])|(?![^\\s,;|]*=)([^\\s,;|]++))");
  private static final Pattern LINE_PROTOCOL =
      Pattern.compile(
          "((?:\\\\.|[^\\s,=\\\\])++)(,(?:\\\\.|[^\\s\\\\])++)?"
              + " ((?:\\\\.|\"[^\"]*+\"|[^\\s\\\\\"])++)(?: (\\d{9,19}))?");
  private static final Pattern PROTOCOL_PAIR =
      Pattern.compile("((?:\\\\.|[^,=\\\\])++)=(?:\"([^\"]*+)\"|((?:\\\\.|[^,\\\\])++))");

  private final Path path;
  private final BufferedReader in;
  private long line;
  private long passedOver;
  private long cut;

  LabelledRecords(Path path, BufferedReader in) {
    this.path = path;
    this.in = in;
  }

  /** Most lines must label a number, and have none beside that but a time. */
  static boolean recognizes(String start) {
    List<String> lines =
        start
            .lines()
            .map(String::strip)
            .filter(text -> !text.isEmpty() && !text.startsWith("#"))
            .limit(200)
            .toList();
    var trial = new LabelledRecords(Path.of(""), new BufferedReader(Reader.nullReader(), 1));
    return 2
            * lines.stream()
                .filter(
                    text ->
                        trial.parse(text).entrySet().stream()
                            .anyMatch(
                                cell ->
                                    !cell.getKey().equals(TIME)
                                        && Numeral.parse(cell.getValue()) != null))
                .count()
        > lines.size();
  }

  @Override
  public long next(BiConsumer<String, String> cells) throws IOException {
    for (String text = in.readLine(); text != null; text = in.readLine()) {
      line++;
      String stripped = Separator.trimmed(text);
      Map<String, String> parsed = parse(stripped);
      if (!parsed.isEmpty()) {
        parsed.forEach(cells);
        return line;
      }
      passedOver += stripped.isEmpty() || stripped.startsWith("#") ? 0 : 1;
    }
    return -1;
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public String description() {
    return "labelled lines"
        + (passedOver == 0
            ? ""
            : "; " + Text.count(passedOver, "line") + " without labels left out")
        + (cut == 0
            ? ""
            : "; the JSON is cut off on "
                + Text.count(cut, "line")
                + ", and was read as far as it is whole");
  }

  /** Empty for a line of any other kind. */
  private Map<String, String> parse(String text) {
    Map<String, String> cells = new LinkedHashMap<>();
    if (text.length() > MOST_LINE
        || text.startsWith("#")
        || (text.indexOf('=') < 0 && text.indexOf(':') < 0)) {
      return cells;
    }
    int brace = text.indexOf("{\"") >= 0 ? text.indexOf("{\"") : text.indexOf("{ \"");
    boolean read =
        (brace >= 0 && !text.startsWith("\"\"", brace + 1))
            ? json(text.substring(brace), cells) && prefix(text.substring(0, brace), cells, true)
            : lineProtocol(text, cells) || pairs(text, cells);
    return read ? cells : Map.of();
  }

  private boolean json(String text, Map<String, String> cells) {
    List<Map.Entry<String, String>> found = new ArrayList<>();
    try (JsonParser parser = JsonRecords.LENIENT.createParser(text)) {
      parser.nextToken();
      JsonRecords.flatten(parser, "", (name, cell) -> found.add(Map.entry(name, cell)));
    } catch (IOException e) {
      cut++;
      // A number at the very end may have lost digits.
      if (!found.isEmpty()
          && text.matches("(?s).*:\\s*[-+\\d.eE]+")
          && Numeral.parse(found.get(found.size() - 1).getValue()) != null) {
        found.remove(found.size() - 1);
      }
    }
    found.forEach(cell -> cells.put(cell.getKey(), cell.getValue()));
    return !found.isEmpty();
  }

  private static boolean lineProtocol(String text, Map<String, String> cells) {
    Matcher parts = LINE_PROTOCOL.matcher(text);
    if (!parts.matches()
        || !parts.group(3).contains("=")
        || !Character.isLetter(text.charAt(0))
        || parts.group(1).contains(":")) {
      return false;
    }
    cells.put("measurement", parts.group(1));
    Matcher pair =
        PROTOCOL_PAIR.matcher(requireNonNullElse(parts.group(2), "") + "," + parts.group(3));
    while (pair.find()) {
      cells.put(
          pair.group(1).replace("\\", ""),
          pair.group(2) != null
              ? pair.group(2)
              : Cells.withSurePoint(
                  pair.group(3).replace("\\", "").replaceFirst("^(-?\\d+)[iu]$", "$1")));
    }
    Optional.ofNullable(parts.group(4)).ifPresent(time -> cells.put(TIME, time));
    return true;
  }

  private static boolean pairs(String text, Map<String, String> cells) {
    int timeEnd = timeEnd(text);
    Matcher pair = PAIR.matcher(text).region(timeEnd, text.length());
    var between = new StringBuilder();
    int firstStart = -1;
    for (int end = timeEnd; end < text.length(); end = pair.end()) {
      if (!pair.find()) {
        between.append(text, end, text.length());
        break;
      }
      firstStart = firstStart < 0 ? pair.start() : firstStart;
      between.append(text, Math.max(end, firstStart), pair.start()).append(' ');
      cells.put(
          pair.group(1),
          IntStream.rangeClosed(2, 5)
              .mapToObj(pair::group)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(""));
    }
    return firstStart >= 0
        && !hasNumber(between.toString())
        && prefix(text.substring(0, firstStart), cells, false);
  }

  /**
   * Takes the time and the topic from what stands before the labels. False if that holds other
   * numbers, as a table's row would.
   */
  private static boolean prefix(String text, Map<String, String> cells, boolean hasTopic) {
    int timeEnd = timeEnd(text);
    if (timeEnd > 0) {
      cells.putIfAbsent(TIME, bare(text.substring(0, timeEnd)));
    }
    String rest = text.substring(timeEnd).replace("->", " ").strip();
    if (hasTopic && !rest.isEmpty()) {
      cells.putIfAbsent("topic", rest);
    }
    return !hasNumber(rest);
  }

  /** Where the longest start that is a time ends; 0 if none is. A lone number counts as one. */
  private static int timeEnd(String text) {
    int best = 0;
    for (int end = 1, words = 0; end <= Math.min(text.length(), 64) && words < 8; end++) {
      if ((end == text.length()
              || " \t;,|".indexOf(text.charAt(end)) >= 0
              || text.charAt(end - 1) == ']')
          && text.charAt(end - 1) != ' ') {
        words++;
        String start = bare(text.substring(0, end));
        best =
            (Stamp.parse(start) != null && !start.matches(".* [\\p{L}&&[^A-Z]]\\p{L}*"))
                    || start.matches("\\d+(\\.\\d+)? ?(m?s)?")
                ? end
                : best;
      }
    }
    return best;
  }

  private static String bare(String time) {
    return StringUtils.strip(time, "[]():;,|> \t");
  }

  private static boolean hasNumber(String text) {
    return Stream.of(text.split("[\\s,;|]+", -1))
        .anyMatch(word -> !word.isEmpty() && Numeral.parse(word) != null);
  }
}
