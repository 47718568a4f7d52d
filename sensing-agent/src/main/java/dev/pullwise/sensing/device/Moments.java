package dev.pullwise.sensing.device;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the ways in which servers write a moment. */
public final class Moments {
  /** Seconds since 1970 are at least this many, which no wait is. */
  private static final double LEAST_EPOCH = 1e9;

  /** HTTP's usual form, the two old ones that RFC 9110 has every client accept, and ISO's. */
  private static final List<DateTimeFormatter> FORMS =
      List.of(
          DateTimeFormatter.RFC_1123_DATE_TIME,
          DateTimeFormatter.ofPattern("EEEE, dd-MMM-yy HH:mm:ss zzz", Locale.US),
          DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.US)
              .withZone(ZoneOffset.UTC),
          DateTimeFormatter.ISO_DATE_TIME);

  private Moments() {}

  /**
   * A date with its time, or a count since 1970 in seconds or any finer thousandth. The zone serves
   * where the text has none.
   */
  public static Optional<Instant> read(String text, ZoneId zone) {
    if (text.matches("\\d{1,19}(\\.\\d{1,20})?([eE]\\+?\\d{1,2})?")) {
      return sinceEpoch(Double.parseDouble(text));
    }
    String iso =
        text.replaceFirst("^(\\d{4})[-/](\\d\\d)[-/](\\d\\d)[ T]", "$1-$2-$3T")
            .replaceFirst("(T[\\d:.]+) ?(?:UTC|GMT)$", "$1Z")
            .replaceFirst("(T[\\d:.]+) ?([-+]\\d\\d):?(\\d\\d)$", "$1$2:$3");
    for (DateTimeFormatter form : FORMS) {
      try {
        var time = form.parseBest(iso, ZonedDateTime::from, LocalDateTime::from);
        return Optional.of(
                time instanceof LocalDateTime local
                    ? local.atZone(zone).toInstant()
                    : Instant.from(time))
            .filter(moment -> Math.abs(moment.getEpochSecond()) < 1000 * LEAST_EPOCH);
      } catch (DateTimeParseException e) {
        // The next form may fit.
      }
    }
    return Optional.empty();
  }

  private static Optional<Instant> sinceEpoch(double count) {
    double seconds = count;
    while (seconds >= 1000 * LEAST_EPOCH) {
      seconds /= 1000;
    }
    return seconds < LEAST_EPOCH
        ? Optional.empty()
        : Optional.of(Instant.ofEpochMilli(Math.round(1000 * seconds)));
  }
}
