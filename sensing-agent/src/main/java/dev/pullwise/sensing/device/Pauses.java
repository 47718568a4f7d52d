package dev.pullwise.sensing.device;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads how long an HTTP server wants to be left alone. */
final class Pauses {
  private static final int TOO_MANY_REQUESTS = 429;
  private static final Duration LONGEST = Duration.ofDays(366);
  private static final int MOST_DOUBLINGS = 12;

  /** The usual form of a date, and the two old ones that RFC 9110 has every client accept. */
  private static final List<DateTimeFormatter> DATES =
      List.of(
          DateTimeFormatter.RFC_1123_DATE_TIME,
          DateTimeFormatter.ofPattern("EEEE, dd-MMM-yy HH:mm:ss zzz", Locale.US),
          DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.US)
              .withZone(ZoneOffset.UTC));

  private int refusals;

  /** A 429 that names no time gets a second, and twice as long with each further one in a row. */
  Duration askedFor(int status, HttpHeaders headers) {
    refusals = status == TOO_MANY_REQUESTS ? Math.min(MOST_DOUBLINGS, refusals) + 1 : 0;
    // A date is read by the server's own clock, which may differ from ours.
    Instant now = headers.firstValue("Date").flatMap(Pauses::date).orElseGet(Instant::now);
    return headers
        .firstValue("Retry-After")
        .map(String::strip)
        .flatMap(
            after ->
                after.matches("\\d{1,15}(\\.\\d{1,9})?")
                    ? Optional.of(Duration.ofSeconds((long) Math.ceil(Double.parseDouble(after))))
                    : date(after).map(until -> Duration.between(now, until)))
        .map(pause -> pause.isNegative() ? Duration.ZERO : Collections.min(List.of(pause, LONGEST)))
        .orElse(Duration.ofSeconds((1L << refusals) / 2));
  }

  private static Optional<Instant> date(String text) {
    for (DateTimeFormatter form : DATES) {
      try {
        return Optional.of(ZonedDateTime.parse(text, form).toInstant());
      } catch (DateTimeParseException e) {
        // The next form may fit.
      }
    }
    return Optional.empty();
  }
}
