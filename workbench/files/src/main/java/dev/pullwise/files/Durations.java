package dev.pullwise.files;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as users type them. */
public final class Durations {
  public static final String HINT =
      "Write a number and a unit (us, ms, s, m, h or d), as in 10ms or 2m, up to a year.";

  private static final Pattern FORM =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?(us|ms|s|m|min|h|d)");
  private static final List<Map.Entry<String, Long>> NANOS =
      List.of(
          Map.entry("d", 86_400_000_000_000L),
          Map.entry("h", 3_600_000_000_000L),
          Map.entry("s", 1_000_000_000L),
          Map.entry("ms", 1_000_000L),
          Map.entry("us", 1_000L),
          Map.entry("m", 60_000_000_000L),
          Map.entry("min", 60_000_000_000L));

  private Durations() {}

  public static Optional<Duration> parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      return Optional.empty();
    }
    return NANOS.stream()
        .filter(unit -> unit.getKey().equals(parts.group(2)))
        .map(
            unit ->
                Duration.ofNanos(Math.round(Double.parseDouble(parts.group(1)) * unit.getValue())))
        .filter(duration -> duration.toDays() <= 366)
        .findFirst();
  }

  /** In the largest unit that gives a whole number. {@link #parse} reads it back. */
  public static String format(Duration duration) {
    long nanos = duration.toNanos();
    return NANOS.stream()
        .filter(unit -> nanos % unit.getValue() == 0)
        .map(unit -> nanos / unit.getValue() + unit.getKey())
        .findFirst()
        .orElseGet(() -> BigDecimal.valueOf(nanos, 3).toPlainString() + "us");
  }

  /** To about two digits, for a person. */
  public static String rough(double millis) {
    double seconds = millis / 1000;
    return seconds < 100
        ? Text.rounded(seconds, 2) + " s"
        : seconds < 6000
            ? Text.rounded(seconds / 60, 2) + " min"
            : seconds < 172_800
                ? Text.rounded(seconds / 3600, 2) + " h"
                : Text.rounded(seconds / 86_400, 2) + " days";
  }
}
