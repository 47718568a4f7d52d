package dev.pullwise.scenario.yaml;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.Durations;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A key with the value that the user gave it, read as one type or another. */
public record Setting(String key, Value value) {
  private static final Pattern NUMBER =
      Pattern.compile(
          "([-+]?(?:\\d{1,400}(?:\\.\\d{0,400})?|\\.\\d{1,400})(?:[eE][-+]?\\d{1,3})?) ?(?:(%)|/"
              + " ?([1-9]\\d{0,8}))?");

  // 1.000 is left out, since it is a thousand to half the world.
  private static final Pattern WHOLE =
      Pattern.compile(
          "(?!\\d{1,3}\\.\\d{3}$)[-+]?\\d[\\d_]{0,24}(\\.\\d{1,9})?([eE]\\+?\\d{1,2})?");

  /** Reads 0.2, 20% or 1/5, and gives NaN for anything else. */
  public static double numberIn(String text) {
    Matcher parts = NUMBER.matcher(text.replace('−', '-'));
    if (!parts.matches()) {
      return Double.NaN;
    }
    double number =
        new BigDecimal(parts.group(1))
            .scaleByPowerOfTen(parts.group(2) == null ? 0 : -2)
            .doubleValue();
    return !Double.isFinite(number)
        ? Double.NaN
        : parts.group(3) == null ? number : number / Integer.parseInt(parts.group(3));
  }

  /** Completes "KEY is VALUE, but ". */
  public InputException error(String objection) {
    String shown =
        value instanceof Value.Sequence
            ? "a list"
            : value instanceof Value.Mapping
                ? "a mapping"
                : Yaml.isEmpty(value)
                    ? "empty"
                    : text().matches("[\\w.%+-]{1,40}") ? text() : Text.quote(text());
    return new InputException(value.place(), key + " is " + shown + ", but " + objection);
  }

  /** Empty for anything but a scalar. */
  public String text() {
    return value instanceof Value.Scalar scalar ? requireNonNullElse(scalar.text(), "") : "";
  }

  /** The same with any spaces that its quotes hold. */
  public String exactText() {
    return value instanceof Value.Scalar scalar ? requireNonNullElse(scalar.quoted(), text()) : "";
  }

  public boolean is(String word) {
    return text().replace('_', '-').equalsIgnoreCase(word);
  }

  public double number() {
    double number = numberIn(text());
    if (Double.isNaN(number)) {
      throw error(
          "it needs a finite number. "
              + (text().contains(",")
                  ? "Write decimals with a point, and no thousands mark."
                  : "Write one such as 0.5."));
    }
    return number;
  }

  public double atLeast(int least) {
    if (number() < least) {
      throw error("it cannot be under " + least + ". Write " + least + " or more.");
    }
    return number();
  }

  public double probability() {
    double number = number();
    if (number < 0 || number > 1) {
      boolean meantPercent = number > 1 && number <= 100 && !text().endsWith("%");
      throw error(
          "a probability lies between 0 and 1. Write "
              + (meantPercent
                  ? Text.rounded(number / 100, 10) + " or " + text() + "%."
                  : "one such as 0.2 or 20%."));
    }
    return number;
  }

  public long whole(long least, long most) {
    if (!WHOLE.matcher(text()).matches()) {
      throw notWhole(least, most, "Write digits alone.");
    }
    var number = new BigDecimal(text().replace("_", ""));
    if (number.stripTrailingZeros().scale() > 0) {
      throw notWhole(least, most, "Round it up or down.");
    }
    if (number.compareTo(BigDecimal.valueOf(least)) < 0
        || number.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw notWhole(least, most, "Write one within those limits.");
    }
    return number.longValue();
  }

  private InputException notWhole(long least, long most, String cure) {
    return error("it needs a whole number from " + least + " to " + most + ". " + cure);
  }

  public int count(int least, int most) {
    return (int) whole(least, most);
  }

  public boolean flag() {
    if (!text().matches("(?i)true|false|yes|no|on|off")) {
      throw error("it is a switch. Write true or false.");
    }
    return text().matches("(?i)true|yes|on");
  }

  public <E extends Enum<E>> E choice(Class<E> type) {
    return choice(List.of(type.getEnumConstants()));
  }

  public <E extends Enum<E>> E choice(List<E> choices) {
    for (E constant : choices) {
      if (is(Text.word(constant))) {
        return constant;
      }
    }
    List<String> words = choices.stream().map(Text::word).toList();
    throw error(
        "it must be one of "
            + String.join(", ", words)
            + ". Did you mean "
            + Text.nearest(text(), words)
            + "?");
  }

  /** Any other forms that the key takes stand before "a length of time" in its error. */
  public Duration duration(String otherForms) {
    return Durations.parse(text())
        .filter(parsed -> !parsed.isZero())
        .orElseThrow(
            () ->
                error("it must be " + otherForms + "a length of time above 0. " + Durations.HINT));
  }

  /** The name of a time zone. */
  public String zone() {
    try {
      return ZoneId.of(text()).getId();
    } catch (DateTimeException e) {
      throw error("it needs a time zone. Write one such as UTC or Europe/Berlin.");
    }
  }

  /** Text for one line of output. */
  public String name() {
    if (text().isEmpty() || text().length() > 200 || !Text.printable(text()).equals(text())) {
      throw error("it needs from 1 to 200 characters on one line. Write some such text.");
    }
    return text();
  }

  /** Arithmetic as it is stored, but not yet parsed. */
  public String formula(String example) {
    if (text().isEmpty()) {
      throw error("it needs a formula. Write one such as " + example + ".");
    }
    return text().replace('−', '-').replaceAll("\\s+", " ");
  }

  /** Empty for anything but a mapping. */
  public Map<String, Value> entries() {
    return value instanceof Value.Mapping mapping ? mapping.entries() : Map.of();
  }

  public Optional<Setting> child(String name) {
    return Optional.ofNullable(entries().get(name))
        .map(inner -> new Setting(key.isEmpty() ? name : key + "." + name, inner));
  }

  /** The child, or else its default, as if typed here. */
  public Setting child(String name, String fallback) {
    return child(name)
        .orElseGet(() -> new Setting(key + "." + name, new Value.Scalar(value.place(), fallback)));
  }

  /** The items of a list, named as in "source.values item 2". */
  public List<Setting> items(String itemName, String example) {
    if (!(value instanceof Value.Sequence sequence) || sequence.items().isEmpty()) {
      throw error("it needs a list with something in it. Write one such as " + example + ".");
    }
    return IntStream.range(0, sequence.items().size())
        .mapToObj(
            index ->
                new Setting(key + " " + itemName + " " + (index + 1), sequence.items().get(index)))
        .toList();
  }
}
