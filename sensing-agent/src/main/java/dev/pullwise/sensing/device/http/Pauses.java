package dev.pullwise.sensing.device.http;

import dev.pullwise.sensing.device.Answer;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads how long one HTTP server wants to be left alone, and how much it says is left. */
final class Pauses {
  private static final int TOO_MANY_REQUESTS = 429;
  private static final int MOST_DOUBLINGS = 12;

  /**
   * No server means so many seconds from now: it counts from 1970, in seconds or in milliseconds.
   */
  private static final double EPOCH = 1e9;

  /**
   * The usual form of a date, the two old ones that RFC 9110 has every client accept, and ISO's.
   */
  private static final List<DateTimeFormatter> DATES =
      List.of(
          DateTimeFormatter.RFC_1123_DATE_TIME,
          DateTimeFormatter.ofPattern("EEEE, dd-MMM-yy HH:mm:ss zzz", Locale.US),
          DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.US)
              .withZone(ZoneOffset.UTC),
          DateTimeFormatter.ISO_DATE_TIME);

  private static final List<String> PREFIXES =
      List.of("RateLimit-", "X-RateLimit-", "X-Rate-Limit-");
  private static final Pattern REMAINING = Pattern.compile("\\b(?:r|remaining)=(\\d{1,9})\\b");
  private static final Pattern RESET = Pattern.compile("\\b(?:t|reset)=(\\d{1,15})");

  private int refusals;
  private long lastRefusal;

  /**
   * A 429 that names no time gets a second, and twice as long each time that it comes again after
   * the pause.
   */
  synchronized Duration askedFor(int status, HttpHeaders headers) {
    if (status != TOO_MANY_REQUESTS) {
      refusals = 0;
    } else if (refusals == 0 || System.nanoTime() - lastRefusal >= unnamed().toNanos()) {
      refusals = Math.min(MOST_DOUBLINGS, refusals) + 1;
      lastRefusal = System.nanoTime();
    }
    return headers
        .firstValue("Retry-After")
        .flatMap(after -> until(after, headers))
        .orElse(unnamed());
  }

  /**
   * The least that any of the forms in use gives: the IETF's {@code RateLimit} in its drafts, and
   * {@code X-RateLimit-*}.
   */
  static Optional<Answer.Left> left(HttpHeaders headers) {
    Stream<Answer.Left> apart =
        PREFIXES.stream()
            .flatMap(
                prefix ->
                    headers
                        .firstValue(prefix + "Remaining")
                        .map(String::strip)
                        .filter(count -> count.matches("\\d{1,9}(\\.0*)?"))
                        .stream()
                        .map(count -> left(count, headers.firstValue(prefix + "Reset"), headers)));
    // Each quoted name starts a policy of its own.
    Stream<Answer.Left> joined =
        headers.allValues("RateLimit").stream()
            .flatMap(line -> Stream.of(line.split(",\\s*(?=\")", -1)))
            .flatMap(
                policy ->
                    first(REMAINING, policy).stream()
                        .map(count -> left(count, first(RESET, policy), headers)));
    return Stream.concat(apart, joined).min(Comparator.comparingInt(Answer.Left::requests));
  }

  private static Answer.Left left(String count, Optional<String> reset, HttpHeaders headers) {
    return new Answer.Left(
        (int) Double.parseDouble(count), reset.flatMap(time -> until(time, headers)).orElse(null));
  }

  private static Optional<String> first(Pattern pattern, String text) {
    return pattern.matcher(text).results().findFirst().map(found -> found.group(1));
  }

  private Duration unnamed() {
    return Duration.ofSeconds((1L << refusals) / 2);
  }

  private static Optional<Duration> until(String given, HttpHeaders headers) {
    // A date is read by the server's own clock, which may differ from ours.
    Instant now = headers.firstValue("Date").flatMap(Pauses::date).orElseGet(Instant::now);
    String text = given.strip();
    Optional<Instant> end = date(text);
    if (text.matches("\\d{1,15}(\\.\\d{1,9})?")) {
      double number = Double.parseDouble(text);
      long seconds = (long) Math.ceil(number >= 1000 * EPOCH ? number / 1000 : number);
      end =
          Optional.of(number >= EPOCH ? Instant.ofEpochSecond(seconds) : now.plusSeconds(seconds));
    }
    return end.map(time -> Duration.between(now, time))
        .map(
            pause ->
                pause.isNegative()
                    ? Duration.ZERO
                    : Collections.min(List.of(pause, Answer.LONGEST_PAUSE)));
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
