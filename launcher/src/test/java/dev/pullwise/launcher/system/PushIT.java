package dev.pullwise.launcher.system;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sensors that push, over sockets and as firmware. */
class PushIT extends SystemTest {
  private static final Path PUSH = PAPER.resolveSibling("push.yaml");
  private static final List<String> STRICT =
      List.of("-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-Os");

  /**
   * Plays the readings and losses of slots.h, and prints a digit for each slot: whether it sent.
   */
  private static final String REPLAYER =
      """
      #include "sensor.h"
      #include "slots.h"
      #ifdef __AVR__
      #include <avr/interrupt.h>
      #include <avr/sleep.h>
      static void put(char digit) { UCSR0B = 1 << TXEN0; loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = digit; }
      #define END cli(); sleep_mode()
      #else
      #include <stdio.h>
      #define put putchar
      #define END
      #endif
      int main(void) {
          pullwise_t state;
          unsigned slot;
          pullwise_start(&state, 1);
          for (slot = 0; slot < sizeof lost; slot++) {
              double reading;
              char fails;
              int sends;
              PULLWISE_READ(reading, readings[slot]);
              PULLWISE_READ(fails, lost[slot]);
              sends = pullwise_sends(&state, reading);
              if (sends && !fails) pullwise_acked(&state);
              put(sends ? 'Y' : 'N');
              if (slot % 48 == 47) put('\\n');
          }
          END;
          return 0;
      }
      """;

  @Test
  void aFleetGivesTheSameBitsBehindBurstsAndDelay() throws Exception {
    assertSameBits(
        "sweep",
        PAPER.resolveSibling("fleet.yaml"),
        "--policies=push,on-change,periodic",
        "--vary=policy.acknowledged=true,false",
        "--vary=budget={query_cost: 1, per_slot: 2},{query_cost: 1, per_slot: 2, window: 50}",
        Call.set(
            "slots=150", "replications=2", "sensors.door.channel.delay_slots={min: 0, max: 2}"));
  }

  @Test
  void eachAimMeetsItsPredictionAndEveryArrivalIsAcknowledged() throws Exception {
    JsonNode results =
        programs
            .pullwise(
                "sweep",
                PUSH,
                "--json",
                "--policies=push",
                "--vary=policy.minimize=error,wrong,aoii,alarm",
                Call.set("truth.alarm.above=7", "slots=1500", "replications=150"))
            .end()
            .json()
            .get("results");

    assertThat(results)
        .hasSize(4)
        .allSatisfy(
            result -> {
              JsonNode measured = result.at("/measured/" + result.get("aim").asText());
              assertThat(measured.get("mean").asDouble())
                  .isCloseTo(
                      result.get("predicted").get(result.get("aim").asText()).asDouble(),
                      within(2 * measured.get("ci95").asDouble()));
              assertThat(result.at("/messages/queries_sent").asLong()).isZero();
              assertThat(result.at("/messages/acks_sent").asLong())
                  .isEqualTo(result.at("/messages/updates_delivered").asLong())
                  .isPositive();
            });
  }

  /** A late ack is taken for a loss, so only a hard budget bounds the sends on a busy machine. */
  @Test
  void runsByTheWallClock() throws Exception {
    JsonNode result =
        programs
            .pullwise(
                "run",
                PUSH,
                "--json",
                Call.set(
                    "slots=150",
                    "warm_up=0",
                    "replications=4",
                    "slot_duration=10ms",
                    "budget.enforce=hard"))
            .end()
            .result();

    assertThat(result.at("/messages/updates_pushed").asLong()).isBetween(30L, 60L);
    assertThat(result.get("seconds").asDouble()).isGreaterThan(1.4);
  }

  @Test
  void aSensorThatCannotPushIsRefusedOrLeftOut() throws Exception {
    String sensor = programs.pythonSensor(Call.PROJECT);
    List<Object> options =
        List.of(PUSH, "--sensing-agent", sensor, Call.set("slots=120", "replications=1"));

    assertThat(programs.pullwise("run", options).end().err())
        .contains("sensing-agent", "push")
        .doesNotContain("\tat ");
    Call compared = programs.pullwise("compare", options, "--json").end();
    assertThat(compared.json().get("results").findValuesAsText("policy"))
        .containsExactly("effect-aware", "periodic");
    assertThat(compared.err()).contains("lacks the feature push", "left out");
  }

  /** A Y for each of these readings that the exported firmware sends, and else an N. */
  private String sent(String policy, String readings) throws Exception {
    Call.of(
            "solve",
            PUSH,
            Call.set("policy=" + policy, "budget.window=288", "slot_duration=5m"),
            "--export",
            programs.path("sensor.h"))
        .succeeded();
    Files.writeString(
        programs.path("slots.h"),
        "#include <math.h>\nstatic const double readings[] = {"
            + readings
            + "};\nstatic const char lost[sizeof readings / sizeof *readings] = {0};\n");
    Files.writeString(programs.path("main.c"), REPLAYER);
    programs.run(Programs.need("gcc"), STRICT, "main.c", "-o", "replay").succeeded();
    return programs.run(programs.path("replay")).out();
  }

  @Test
  void afterARestartTheFirmwareSendsItsFirstReading() throws Exception {
    assertThat(sent("{kind: push, minimize: aoii}", "0, 0, 0")).isEqualTo("YNN");
    assertThat(sent("{kind: push, minimize: aoii}", "NAN, 10, NAN, 10")).isEqualTo("NYNN");
  }

  @Test
  void aNanOnAHeartbeatIsNoReadingAndTheHeaderGivesTheSlotsLength() throws Exception {
    assertThat(
            sent(
                "{kind: on-change, minimize: error, delta: 2, min_gap: 1, max_gap: 3}",
                "4, 4, 4, NAN, 4, 27, INFINITY"))
        .isEqualTo("YNNNYYN");
    assertThat(programs.path("sensor.h"))
        .content()
        .contains("#define PULLWISE_SLOT_MILLIS 300000UL", "which is every 300s");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{kind: push, minimize: error}",
        "{kind: push, minimize: aoii}",
        "{kind: on-change, minimize: error}",
        "{kind: on-change, minimize: alarm, acknowledged: false}"
      })
  void theFirmwareDecidesAsJavaDoes(String policy) throws Exception {
    assertTheFirmwareAgrees(policy, PAPER.resolveSibling("freezer.csv"), "--alarm-above=-15");
  }

  @Test
  void theFirmwareStepsAnAngleAsJavaDoes() throws Exception {
    Path vane =
        Files.write(
            programs.path("vane.csv"),
            IntStream.range(0, 2304)
                .mapToObj(
                    row -> String.valueOf(Math.floorMod(Math.round(40 * Math.sin(row / 9.0)), 360)))
                .toList());
    assertTheFirmwareAgrees("{kind: on-change, minimize: error}", vane, "--signal=angle");
  }

  @Test
  void theFirmwareSendsASwitchsReturnAsJavaDoes() throws Exception {
    Path door =
        Files.write(
            programs.path("door.csv"),
            new Random(1).ints(2304, 0, 6).mapToObj(drawn -> drawn == 0 ? "0" : "1").toList());
    assertTheFirmwareAgrees("{kind: on-change, minimize: error}", door, "--signal=switch");
  }

  private void assertTheFirmwareAgrees(String policy, Path log, String option) throws Exception {
    Path scenario = programs.path("fit/scenario.yaml");
    Call.of("fit", log, "--minimize=error", option, "--out", scenario.getParent()).succeeded();
    var luck = new Random(1);
    List<Integer> lost = luck.ints(1152, 0, 5).mapToObj(drawn -> drawn == 0 ? 1 : 0).toList();
    Files.write(
        programs.path("fit/lost.csv"),
        Stream.concat(Stream.of("lost"), lost.stream().map(String::valueOf)).toList());
    List<String> settings =
        Call.set(
            "policy=" + policy,
            "budget.window=288",
            "slots=1152",
            "replications=1",
            "channel.loss={replay: lost.csv}");
    Call.of("solve", scenario, settings, "--export", programs.path("sensor.h")).succeeded();
    alone("run", scenario, settings, "--trace");
    List<String> trace = Files.readAllLines(programs.path("alone/trace.csv"));
    int pushed = List.of(trace.get(0).split(",", -1)).indexOf("pushed");
    String expected =
        trace.stream()
            .skip(1)
            .map(row -> row.split(",", -1)[pushed].equals("1") ? "Y" : "N")
            .collect(joining());
    String readings =
        Files.readAllLines(programs.path("fit/levels.csv")).stream()
            .skip(1)
            .limit(1152)
            .map(row -> row.split(",", -1)[1])
            .collect(joining(", "));
    Files.writeString(
        programs.path("slots.h"),
        "static const double readings[] PULLWISE_FLASH = {"
            + readings
            + "};\nstatic const char lost[] PULLWISE_FLASH = {"
            + lost.stream().map(String::valueOf).collect(joining(", "))
            + "};\n");
    Files.writeString(programs.path("main.c"), REPLAYER);
    programs.run(Programs.need("gcc"), STRICT, "main.c", "-o", "replay").succeeded();
    programs
        .run(Programs.need("avr-gcc"), STRICT, "-mmcu=atmega328p", "main.c", "-o", "main.elf")
        .succeeded();
    Call simulated =
        programs.run(Programs.need("simavr"), "-m", "atmega328p", "-f", "16000000", "main.elf");

    assertThat(expected).contains("Y");
    assertThat(programs.run(programs.path("replay")).out().replace("\n", "")).isEqualTo(expected);
    assertThat(
            Pattern.compile("[YN]{48}")
                .matcher(simulated.out() + simulated.err())
                .results()
                .map(MatchResult::group)
                .collect(joining()))
        .isEqualTo(expected);
  }
}
