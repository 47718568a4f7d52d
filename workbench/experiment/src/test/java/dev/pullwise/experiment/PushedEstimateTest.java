package dev.pullwise.experiment;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.plan.Job;
import dev.pullwise.model.link.SlotLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PushedEstimateTest {
  /** Falls by 1 a slot from 48 to 0 and climbs back, once in a day of 96 slots. */
  private static double reading(int slot) {
    return Math.abs(slot % 96 - 48);
  }

  @Test
  void underPushTheEstimateIsTheHeldReading(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("days.csv"),
        IntStream.range(0, 2000)
            .mapToObj(slot -> "1," + reading(slot) + "," + slot / 4 % 24)
            .collect(joining("\n", "level,reading,hour\n", "\n")));
    SlotLoop roles =
        Scenarios.plan(
                folder,
                "slots: 2000, source: {levels: 3, replay: days.csv}, channel: {loss: 0}, truth:"
                    + " {estimate: true}, budget: {query_cost: 1, per_slot: 1}, policy: {kind:"
                    + " on-change, delta: 3, minimize: error}")
            .job(Job.Traced.NOTHING, true)
            .join(0, 1);

    // Every third reading is sent. An estimator would learn the slope, and follow it in between.
    for (int slot = 0; slot < 2000; slot++) {
      roles.runSlots(1);
      List<Double> traced = new ArrayList<>();
      roles.channel().traceReadings(0, traced::add);
      double held = reading(slot - slot % 3);
      assertThat(traced).as("truth, held and estimate").containsExactly(reading(slot), held, held);
    }
  }
}
