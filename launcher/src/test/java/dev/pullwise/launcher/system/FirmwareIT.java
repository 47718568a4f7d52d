package dev.pullwise.launcher.system;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.launcher.cli.Call;
import dev.pullwise.model.Streams;
import dev.pullwise.model.link.Loss;
import dev.pullwise.scenario.ScenarioFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FirmwareIT extends SystemTest {
  /**
   * Reads a slot's reading and whether the link loses it from each line, and prints each slot's
   * query and held reading.
   */
  private static final String REPLAYER =
      """
      #include <stdio.h>
      #include "table.h"
      int main(void) {
          pullwise_t link;
          double reading, held = 0;
          int lost, start;
          pullwise_start(&link, 1);
          while (scanf("%d %lf %d", &start, &reading, &lost) == 3) {
              int pulls;
              if (start) pullwise_start(&link, 1);
              pulls = pullwise_pulls(&link);
              if (pulls && !lost) pullwise_update(&link, held = reading);
              printf("%d %f\\n", pulls, held);
          }
          return should_pull(1, 0, 0.5) > 1;
      }
      """;

  /** Paints the RAM, runs two windows, and prints the queries and the bytes that were touched. */
  private static final String SKETCH =
      """
      #include <avr/io.h>
      #include <avr/interrupt.h>
      #include <avr/sleep.h>
      #include "table.h"
      extern uint8_t __heap_start;
      static pullwise_t link;
      static void print(unsigned number) {
          unsigned power;
          for (power = 10000; power > 0; power /= 10) {
              loop_until_bit_is_set(UCSR0A, UDRE0);
              UDR0 = '0' + number / power % 10;
          }
      }
      int main(void) {
          volatile uint8_t *byte;
          unsigned slot, queries = 0;
          for (byte = &__heap_start; byte < (uint8_t *) SP; byte++) *byte = 0xa5;
          pullwise_start(&link, 1);
          for (slot = 0; slot < 2 * PULLWISE_WINDOW_SLOTS; slot++)
              if (pullwise_pulls(&link) && ++queries % 5) pullwise_update(&link, -20.0 + slot % 9);
          for (byte = &__heap_start; *byte == 0xa5;) byte++;
          UCSR0B = 1 << TXEN0;
          print(queries);
          print(RAMEND + 1 - RAMSTART - (byte - &__heap_start));
          loop_until_bit_is_set(UCSR0A, UDRE0);
          UDR0 = '\\n';
          cli();
          sleep_mode();
      }
      """;

  private static final List<String> STRICT =
      List.of("-Wall", "-Wextra", "-pedantic", "-Werror", "-Os");
  private static final int WINDOW = 288;
  private static final int QUERIES = 28;

  private Path freezer(String... settings) {
    Call.of(
            "fit",
            Call.PROJECT.resolve("examples/freezer.csv"),
            "--minimize=error",
            Call.set("policy.kind=effect-aware", "budget.window=" + WINDOW, "warm_up=100"),
            Call.set(settings),
            "--out",
            programs.path("fit"))
        .succeeded();
    Call solved = export(programs.path("fit/scenario.yaml"));
    assertThat(solved.out() + solved.err()).containsPattern("\\d bytes of (flash|RAM)");
    return programs.path("fit/scenario.yaml");
  }

  private Call export(Path scenario, String... settings) {
    return Call.of("solve", scenario, Call.set(settings), "--export", programs.path("table.h"))
        .succeeded();
  }

  private void compile() throws Exception {
    Files.writeString(programs.path("main.c"), REPLAYER);
    programs.run(Programs.need("g++"), "-x", "c++", STRICT, "-fsyntax-only", "main.c").succeeded();
    programs.run(Programs.need("gcc"), "-std=c99", STRICT, "main.c", "-o", "replay").succeeded();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.2", "{good_to_bad: 0.025, bad_to_good: 0.1}"})
  void keepsEveryWindowAndScoresAsJavaDoes(String loss) throws Exception {
    Path scenario = freezer("channel.loss=" + loss, "replications=100");
    compile();
    double expected = alone("run", scenario).result().at("/measured/error/mean").asDouble();
    double[] readings =
        Files.readAllLines(programs.path("fit/levels.csv")).stream()
            .skip(1)
            .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[1]))
            .toArray();
    Loss link = ScenarioFile.open(scenario).read(List.of()).sensors().get(0).loss();
    var input = new StringBuilder();
    for (int replication = 0; replication < 100; replication++) {
      Loss.Fate fate = link.start(Streams.LOSS.of(1, replication), replication);
      for (int slot = 0; slot < readings.length; slot++) {
        input.append(
            (slot == 0 ? "1 " : "0 ") + readings[slot] + (fate.nextSlotIsLost() ? " 1\n" : " 0\n"));
      }
    }
    Files.writeString(programs.path("input"), input);
    List<String> slots =
        programs
            .run(Programs.need("sh"), "-c", "./replay <input")
            .succeeded()
            .out()
            .lines()
            .toList();

    assertThat(
            IntStream.range(0, slots.size())
                .filter(at -> slots.get(at).startsWith("1"))
                .boxed()
                .collect(
                    groupingBy(
                        at -> List.of(at / readings.length, at % readings.length / WINDOW),
                        counting()))
                .values())
        .allMatch(queries -> queries <= QUERIES);
    assertThat(
            IntStream.range(0, slots.size())
                .filter(at -> at % readings.length >= 100)
                .mapToDouble(
                    at ->
                        Math.abs(
                            readings[at % readings.length]
                                - Double.parseDouble(slots.get(at).substring(2))))
                .average()
                .orElseThrow())
        .isCloseTo(expected, withinPercentage(3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed=1",
        "policy.kind=algorithm-1",
        "policy.kind=binomial",
        "channel.delay_slots=2",
        "channel.delay_slots=30"
      })
  void everyKindOfHeaderBuildsWithoutWarnings(String setting) throws Exception {
    export(Call.PROJECT.resolve("examples/sticky.yaml"), setting);
    compile();
    Files.writeString(programs.path("input"), "1 0.5 0\n" + "0 0.5 0\n".repeat(999));

    assertThat(
            programs
                .run(Programs.need("sh"), "-c", "./replay <input")
                .succeeded()
                .out()
                .lines()
                .filter(slot -> slot.startsWith("1")))
        .hasSizeBetween(10, 600);
  }

  @Test
  void runsOnAnAvrInUnderAHundredBytes() throws Exception {
    freezer("channel.loss={good_to_bad: 0.025, bad_to_good: 0.1}");
    Files.writeString(programs.path("sketch.c"), SKETCH);
    programs
        .run(
            Programs.need("avr-gcc"),
            "-std=c99",
            "-mmcu=atmega328p",
            STRICT,
            "sketch.c",
            "-o",
            "sketch.elf")
        .succeeded();
    Call simulated =
        programs.run(Programs.need("simavr"), "-m", "atmega328p", "-f", "16000000", "sketch.elf");
    String printed =
        Pattern.compile("\\d{10}")
            .matcher(simulated.out() + simulated.err())
            .results()
            .findFirst()
            .orElseThrow()
            .group();

    assertThat(Integer.parseInt(printed.substring(0, 5))).isBetween(2 * QUERIES - 6, 2 * QUERIES);
    assertThat(Integer.parseInt(printed.substring(5)))
        .as("bytes of RAM, stack included")
        .isBetween(20, 99);
  }
}
