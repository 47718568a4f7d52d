package dev.pullwise.sensing.device.http;

import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Moments;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Reads how long one HTTP server wants to be left alone. */
final class Pauses {
  private static final int TOO_MANY_REQUESTS = 429;
  private static final int MOST_DOUBLINGS = 12;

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

  private Duration unnamed() {
    return Duration.ofSeconds((1L << refusals) / 2);
  }

  /** Reads so many seconds from now, or a moment. */
  static Optional<Duration> until(String given, HttpHeaders headers) {
    // A date is read by the server's own clock, which may differ from ours.
    Instant now =
        headers
            .firstValue("Date")
            .flatMap(date -> Moments.read(date, ZoneOffset.UTC))
            .orElseGet(Instant::now);
    String text = given.strip();
    Optional<Instant> end = Moments.read(text, ZoneOffset.UTC);
    if (end.isEmpty() && text.matches("\\d{1,15}(\\.\\d{1,9})?")) {
      end = Optional.of(now.plusSeconds((long) Math.ceil(Double.parseDouble(text))));
    }
    return end.map(time -> Duration.between(now, time))
        .map(
            pause ->
                pause.isNegative()
                    ? Duration.ZERO
                    : Collections.min(List.of(pause, Answer.LONGEST_PAUSE)));
  }
}
