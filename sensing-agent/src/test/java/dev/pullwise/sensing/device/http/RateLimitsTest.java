package dev.pullwise.sensing.device.http;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RateLimitsTest {
  /**
   * Headers are parted by a tilde. Each count is written as what is left, for how long, of what
   * size, in what window.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          RateLimit: "day";r=50;t=900, "burst";r=7;t=30                            | 50 PT15M 0 null, 7 PT30S 0 null
          RateLimit: limit=100, remaining=7, reset=30                              | 7 PT30S 100 null
          RateLimit: "a";r=7~RateLimit-Policy: "b";q=9;w=1,"a";q=100;w=86400       | 7 null 100 PT24H
          RateLimit: "a";r=7~RateLimit-Policy: "a";q=100;qu="content-bytes"        | ``
          X-RateLimit-Remaining: 59~X-RateLimit-Limit: 60                          | 59 null 60 null
          X-RateLimit-Remaining-day: 150~X-RateLimit-Remaining-minute: 19          | 150 null 0 PT24H, 19 null 0 PT1M
          X-RateLimit-Remaining-tokens: 5                                          | ``
          X-RateLimit-Remaining: -1                                                | ``
          X-RateLimit-Remaining: 5~Age: 30                                         | ``
          """)
  void readsEveryCountOfRequests(String headers, String expected) {
    Map<String, List<String>> given =
        Stream.of(headers.split("~", -1))
            .map(line -> line.split(": ", 2))
            .collect(toMap(line -> line[0], line -> List.of(line[1])));

    assertThat(
            RateLimits.in(HttpHeaders.of(given, (name, value) -> true)).stream()
                .map(
                    left ->
                        left.requests()
                            + " "
                            + left.until()
                            + " "
                            + left.size()
                            + " "
                            + left.window())
                .collect(joining(", ")))
        .isEqualTo(expected);
  }
}
