package dev.pullwise.sensing.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointersTest {
  private static final ValueMapping PLAIN = new ValueMapping(1, 0, List.of(), Map.of());

  private static Outcome read(String json, JsonPlace value, JsonPlace time) {
    return new Pointers(
            List.of(new Pointers.Extractor(value, PLAIN, time, ZoneId.of("Europe/Berlin"))))
        .in(json.getBytes(UTF_8))
        .outcomeOf(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          $.all[?(@.serial == 'big')].w       | 1600.0
          $.all[?(@.serial in ['small'])].w   | 300.5
          $.all[-1].w                         | 1600.0
          $['a b']                            | 1.0
          $.all[?(@.serial == 'none')].w      | nothing at $.all
          $.all[7].w                          | nothing at $.all
          $.other.w                           | nothing at $.other
          $..w                                | 2 values at $..w
          $.all                               | no number at $.all
          $.gone                              | no number at $.gone
          """)
  void aPathMustFindOneValue(String path, String expected) {
    Outcome outcome =
        read(
            """
            {"all": [{"serial": "small", "w": "300.5 W"}, {"serial": "big", "w": 1600}], "a b": true, "gone": null}
            """,
            JsonSearch.of(path).orElseThrow(),
            null);

    assertThat(outcome.succeeded() ? "" + outcome.reading() : outcome.cause()).contains(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1780272000",
        "1780272000.0",
        "1780272000000",
        "1780272000000000",
        "1780272000000000000",
        "\"1780272000\"",
        "\"2026-06-01T00:00:00Z\"",
        "\"2026-06-01T02:00:00+02:00\"",
        "\"2026-06-01 02:00:00 +0200\"",
        "\"2026-06-01 00:00:00 UTC\"",
        "\"2026-06-01 02:00\"",
        "\"2026/06/01 02:00:00.000\"",
        "\"Mon, 01 Jun 2026 00:00:00 GMT\""
      })
  void readsTheTimeAsServicesWriteIt(String time) {
    assertThat(
            read(
                    "{\"v\": 1, \"t\": " + time + "}",
                    new JsonPlace.Pointer("/v"),
                    JsonSearch.of("$.t").orElseThrow())
                .taken())
        .isEqualTo(Instant.parse("2026-06-01T00:00:00Z"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "3600",
        "null",
        "\"yesterday\"",
        "\"2026-06-01\"",
        "\"01/06/2026 10:00\"",
        "{}",
        "1e400"
      })
  void aReadingWithoutItsTimeIsNone(String time) {
    assertThat(
            read(
                    "{\"v\": 1, \"t\": " + time + "}",
                    new JsonPlace.Pointer("/v"),
                    new JsonPlace.Pointer("/t"))
                .cause())
        .contains("no time at /t");
  }
}
