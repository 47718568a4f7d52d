package dev.pullwise.logs.table;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Matches what a user typed to the names in a header. */
public final class ColumnNames {
  private static final Pattern TIME_NAME =
      Pattern.compile(
          ".*(time|date|epoch|elapsed|zeit|datum|fecha|heure).*|ts|t|ts?(s|ms|sec)|unix.*|utc|created(at)?|last(changed|updated)|millis|micros|seconds|secs?");
  private static final Pattern SENSOR_NAME =
      Pattern.compile(
          "(enddeviceids)?(sensor|device|dev|entity|node|station|mote|logger|meter|topic|parameter|variable|measurement|metric|field|location|site|room|series|statistic|host|instance)(id|name|eui|no|nr|code|type)?|id|name|mac");
  private static final Pattern NO_LETTER = Pattern.compile("[^\\p{L}\\p{N}]+");

  private ColumnNames() {}

  /** Lower case, with letters and digits alone. */
  public static String key(String name) {
    return NO_LETTER
        .matcher(Normalizer.normalize(name, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT))
        .replaceAll("");
  }

  /** The words of a name, in lower case, whether it parts them by signs or by capitals. */
  public static List<String> words(String name) {
    return List.of(
        NO_LETTER.split(
            name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ").toLowerCase(Locale.ROOT), -1));
  }

  public static boolean isTimeName(String name) {
    return TIME_NAME.matcher(key(name)).matches();
  }

  /** Whether a column of this name would tell sensors apart. */
  public static boolean namesSensors(String name) {
    return SENSOR_NAME.matcher(key(name.substring(name.lastIndexOf('.') + 1))).matches();
  }

  /** A name that stands in the header as it is wins over a pattern. */
  public static boolean isPattern(List<String> names, String typed) {
    return (typed.contains("*") || typed.contains("?"))
        && names.stream().noneMatch(typed::equalsIgnoreCase);
  }

  /** By a pattern with * and ?; or whatever the case or spacing, by a start, or by one word. */
  public static List<Integer> matches(List<String> names, String typed) {
    String key = key(typed);
    List<Predicate<String>> strictestFirst =
        isPattern(names, typed)
            ? List.of(glob(typed, 0), glob(typed, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE))
            : key.isEmpty()
                ? List.of(typed::equals, typed.strip()::equalsIgnoreCase)
                : List.of(
                    typed::equals,
                    typed.strip()::equalsIgnoreCase,
                    other -> key(other).equals(key),
                    other -> key(other).startsWith(key),
                    other -> key(other.substring(other.lastIndexOf('.') + 1)).equals(key),
                    other -> words(other).contains(key));
    return strictestFirst.stream()
        .map(
            test ->
                IntStream.range(0, names.size())
                    .filter(column -> test.test(names.get(column)))
                    .boxed()
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static Predicate<String> glob(String typed, int flags) {
    String regex =
        typed
            .replaceAll("\\*+", "*")
            .codePoints()
            .mapToObj(
                point ->
                    point == '*'
                        ? ".*"
                        : point == '?' ? "." : Pattern.quote(Character.toString(point)))
            .collect(joining());
    return Pattern.compile(regex, flags).asMatchPredicate().and(name -> !name.isEmpty());
  }
}
