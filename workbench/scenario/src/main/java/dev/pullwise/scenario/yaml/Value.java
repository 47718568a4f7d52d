package dev.pullwise.scenario.yaml;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A piece of YAML, with where it came from.
 *
 * <p>Values are shared, not copied, where an alias names one.
 */
public sealed interface Value {
  /** A file and line, or the option that set it. */
  String place();

  /**
   * One word, number or line.
   *
   * @param text without spaces around it; null for a key with nothing after it
   * @param quoted the same just as it stood between quotes; null if it had none
   */
  record Scalar(String place, @Nullable String text, @Nullable String quoted) implements Value {
    public Scalar(String place, @Nullable String text) {
      this(place, text, null);
    }
  }

  record Sequence(String place, List<Value> items) implements Value {}

  record Mapping(String place, Map<String, Value> entries) implements Value {}

  /** Numbers, text, lists and maps, for JSON. */
  default Object plain() {
    if (this instanceof Sequence sequence) {
      return sequence.items().stream().map(Value::plain).toList();
    }
    if (this instanceof Mapping mapping) {
      Map<String, Object> entries = new LinkedHashMap<>();
      mapping.entries().forEach((key, value) -> entries.put(key, value.plain()));
      return entries;
    }
    String text = requireNonNullElse(((Scalar) this).text(), "");
    if (text.matches("-?\\d{1,18}")) {
      return Long.parseLong(text);
    }
    double number = Setting.numberIn(text);
    return Double.isNaN(number) ? text : number;
  }
}
