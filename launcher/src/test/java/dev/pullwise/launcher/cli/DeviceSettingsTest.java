package dev.pullwise.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.apache.commons.text.StringEscapeUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceSettingsTest extends Runs {
  private static final int ROWS = 3000;
  private static final int WARM_UP = 50;
  private static final int REPLICATIONS = 100;

  private record Result(double error, double rate) {}

  @ParameterizedTest
  @CsvSource({"600, false", "86400, false", "60, true"})
  void eachSystemsOwnRuleGivesWhatAdviseSaid(int slotSeconds, boolean isSwitch) throws IOException {
    var random = new Random(7);
    double[] readings = new double[ROWS];
    List<String> lines = new ArrayList<>(List.of(isSwitch ? "time,door" : "time,temperature (°C)"));
    for (int row = 0; row < ROWS; row++) {
      double before = row == 0 ? 0 : readings[row - 1];
      readings[row] =
          isSwitch
              ? (random.nextDouble() < 0.12 ? 1 - before : before)
              : Math.rint(98 * before + 20 * random.nextGaussian()) / 100;
      lines.add(
          LocalDateTime.of(2010, 1, 1, 0, 0, 1).plusSeconds((long) row * slotSeconds)
              + ","
              + readings[row]);
    }
    Path out = folder.resolve("advice");
    JsonNode advice =
        Call.of(
                "advise",
                Files.write(folder.resolve("log.csv"), lines),
                Call.set("replications=" + REPLICATIONS, "truth.estimate=false"),
                "--no-curves",
                "--json",
                "--out",
                out)
            .json();
    String page = StringEscapeUtils.unescapeHtml4(Files.readString(out.resolve("report.html")));
    Map<String, Supplier<BiPredicate<Long, Double>>> models =
        Map.of(
            "zigbee", () -> StockModels.zigbee(line(page, "<pre>Zigbee"), isSwitch ? 1 : 100),
            "lwm2m", () -> StockModels.lwm2m(line(page, "\nLwM2M")),
            "esphome", () -> StockModels.esphome(line(page, "\nESPHome")));

    assertThat(advice.get("devices")).hasSize(3);
    models.forEach(
        (system, model) -> {
          JsonNode said =
              advice
                  .get("devices")
                  .valueStream()
                  .filter(device -> device.get("device").asText().equals(system))
                  .findFirst()
                  .orElseThrow();
          Result own = replay(readings, slotSeconds, model.get());
          assertThat(said.get("error").asDouble())
              .as(system)
              .isCloseTo(own.error(), withinPercentage(5));
          assertThat(said.get("messages_per_slot").asDouble())
              .as(system)
              .isCloseTo(own.rate(), withinPercentage(1));
        });
    assertThat(advice.at("/choices/5/error")).isEqualTo(advice.at("/devices/0/error"));
  }

  @Test
  void solveGivesTheStepThatItIsToldInEachSystemsOwnUnit() throws IOException {
    Path scenario =
        scenario(
            """
            slot_duration: 1d
            source: {levels: 3, transitions: {walk: 0.2}, readings: [20, 20.5, 21], unit: °C}
            policy: {kind: on-change, minimize: error, delta: 0.5, min_gap: 1, max_gap: 10}
            """);

    assertThat(Call.of("solve", scenario).succeeded().out())
        .contains(
            "minimum_report_interval 65534, maximum_report_interval 0, reportable_change 45\n",
            "pmax=864000&st=0.45\n",
            "filters: [or: [delta: 0.45, throttle: 820800s]]\n",
            "turns its heartbeat off");
  }

  private static String line(String page, String start) {
    assertThat(page).contains(start);
    return StockModels.field(page, start + " +([^<\n]+)", "");
  }

  /** The log's second half, with a fifth of the messages lost. */
  private static Result replay(
      double[] readings, int slotSeconds, BiPredicate<Long, Double> device) {
    int slots = ROWS / 2;
    var luck = new Random(1);
    double[] held = new double[REPLICATIONS];
    double error = 0;
    int sent = 0;
    for (int slot = 0; slot < slots; slot++) {
      double reading = readings[slots + slot];
      boolean sends = device.test((long) slot * slotSeconds, reading);
      sent += sends ? 1 : 0;
      for (int link = 0; link < held.length; link++) {
        held[link] = sends && luck.nextDouble() >= 0.2 ? reading : held[link];
        error += slot < WARM_UP ? 0 : Math.abs(reading - held[link]);
      }
    }
    return new Result(error / REPLICATIONS / (slots - WARM_UP), (double) sent / slots);
  }
}
