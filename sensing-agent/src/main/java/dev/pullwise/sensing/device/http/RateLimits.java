package dev.pullwise.sensing.device.http;

import dev.pullwise.sensing.device.Answer;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads what a response says is left of the server's quotas: the IETF's {@code RateLimit} in its
 * drafts, and {@code X-RateLimit-*}.
 */
final class RateLimits {
  private static final int MOST_COUNTS = 8;

  private static final Pattern REMAINING =
      Pattern.compile(
          "(ratelimit-|x-ratelimit-|x-rate-limit-)remaining(|-requests|-second|-minute|-hour|-day|-month)");

  private static final Map<String, Duration> WINDOWS =
      Map.of(
          "-second",
          Duration.ofSeconds(1),
          "-minute",
          Duration.ofMinutes(1),
          "-hour",
          Duration.ofHours(1),
          "-day",
          Duration.ofDays(1),
          "-month",
          Duration.ofDays(31));

  private RateLimits() {}

  /** None for a response from a cache, whose counts may be old. What is malformed is ignored. */
  static List<Answer.Left> in(HttpHeaders headers) {
    if (headers.firstValue("Age").filter(age -> age.matches("0*[1-9]\\d*")).isPresent()) {
      return List.of();
    }
    return Stream.concat(
            headers.map().keySet().stream()
                .flatMap(
                    name -> fromSeparateHeaders(name.toLowerCase(Locale.ROOT), headers).stream()),
            items("RateLimit", headers).flatMap(item -> fromItem(item, headers).stream()))
        .limit(MOST_COUNTS)
        .toList();
  }

  /** The form with a header for each figure. */
  private static Optional<Answer.Left> fromSeparateHeaders(String name, HttpHeaders headers) {
    Matcher parts = REMAINING.matcher(name);
    if (!parts.matches()) {
      return Optional.empty();
    }
    Function<String, String> header =
        figure -> headers.firstValue(parts.group(1) + figure + parts.group(2)).orElse("").strip();
    return number("^(\\d{1,9})(?:\\.0*)?$", header.apply("remaining"))
        .map(
            left ->
                new Answer.Left(
                    name,
                    left,
                    Pauses.until(header.apply("reset"), headers).orElse(null),
                    number("^(\\d{1,9})\\b", header.apply("limit")).orElse(0),
                    WINDOWS.get(parts.group(2))));
  }

  /**
   * One item of the {@code RateLimit} header, with the item of {@code RateLimit-Policy} that has
   * its name.
   */
  private static Optional<Answer.Left> fromItem(String item, HttpHeaders headers) {
    String name = nameOf(item);
    String policy =
        items("RateLimit-Policy", headers)
            .filter(each -> !name.isEmpty() && nameOf(each).equals(name))
            .findFirst()
            .orElse("");
    if (policy.contains("qu=") && !policy.matches(".*qu=\"?requests?\\b.*")) {
      return Optional.empty();
    }
    return number("\\b(?:r|remaining)=(\\d{1,9})\\b", item)
        .map(
            left ->
                new Answer.Left(
                    name,
                    left,
                    first("\\b(?:t|reset)=(\\d{1,15})", item)
                        .flatMap(time -> Pauses.until(time, headers))
                        .orElse(null),
                    number("\\b(?:q|limit)=(\\d{1,9})\\b", item + ";" + policy).orElse(0),
                    number("\\bw=([1-9]\\d{0,8})\\b", policy)
                        .map(Duration::ofSeconds)
                        .orElse(null)));
  }

  /** Each quoted name starts an item of its own. */
  private static Stream<String> items(String header, HttpHeaders headers) {
    return headers.allValues(header).stream()
        .flatMap(line -> Stream.of(line.split(",\\s*(?=\")", -1)));
  }

  private static String nameOf(String item) {
    return first("^\\s*\"([^\"]*)\"", item).orElse("");
  }

  private static Optional<Integer> number(String pattern, String text) {
    return first(pattern, text).map(Integer::valueOf);
  }

  private static Optional<String> first(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .findFirst()
        .map(found -> found.group(1));
  }
}
