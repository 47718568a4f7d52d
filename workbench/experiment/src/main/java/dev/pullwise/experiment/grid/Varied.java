package dev.pullwise.experiment.grid;

import static java.util.stream.Collectors.joining;

import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import java.util.Map;

/** The varied keys of a grid point, as a person reads them. */
public final class Varied {
  private Varied() {}

  /** Such as "channel.loss=0.2, seed=3". */
  public static String label(Map<String, Object> varied) {
    return varied.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + text(entry.getValue()))
        .collect(joining(", "));
  }

  /** A value, as it could be typed. */
  public static String text(Object value) {
    return value instanceof Double number
        ? Text.rounded(number, 15)
        : value instanceof String text ? Text.printable(text) : Json.compact(value);
  }
}
