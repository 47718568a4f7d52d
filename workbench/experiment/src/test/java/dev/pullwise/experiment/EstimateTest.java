package dev.pullwise.experiment;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.plan.Job;
import dev.pullwise.model.link.SlotLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EstimateTest {
  @TempDir Path folder;

  /** Each slot's true reading, held reading and estimate. */
  private List<List<Double>> run(double[] readings) throws IOException {
    Files.writeString(
        folder.resolve("wave.csv"),
        IntStream.range(0, readings.length)
            .mapToObj(slot -> "1," + readings[slot] + "," + slot / 4 % 24)
            .collect(joining("\n", "level,reading,hour\n", "\n")));
    SlotLoop roles =
        Scenarios.plan(
                folder,
                "slots: 2000, source: {levels: 3, replay: wave.csv}, channel: {delay_slots: {min:"
                    + " 0, max: 2}}, truth: {estimate: true}, budget: {query_cost: 1, per_slot:"
                    + " 0.1}, policy: {kind: adaptive, minimize: error, prior: none}")
            .job(Job.Traced.NOTHING, true)
            .join(0, 1);
    return IntStream.range(0, readings.length)
        .mapToObj(
            slot -> {
              roles.runSlots(1);
              List<Double> traced = new ArrayList<>();
              roles.channel().traceReadings(0, traced::add);
              return traced;
            })
        .toList();
  }

  @Test
  void knowsNothingOfReadingsThatWereNeverDelivered() throws IOException {
    double[] wave =
        IntStream.range(0, 2000)
            .mapToDouble(slot -> Math.sin(slot * Math.PI / 48) + slot * 1e-6)
            .toArray();
    List<List<Double>> first = run(wave);
    Set<Double> delivered = first.stream().map(slot -> slot.get(1)).collect(toSet());
    List<List<Double>> second =
        run(
            Arrays.stream(wave)
                .map(reading -> delivered.contains(reading) ? reading : 99)
                .toArray());
    ToDoubleFunction<Integer> error =
        of ->
            first.stream()
                .skip(1000)
                .mapToDouble(slot -> Math.abs(slot.get(0) - slot.get(of)))
                .sum();

    assertThat(second)
        .extracting(slot -> slot.get(2))
        .isEqualTo(first.stream().map(slot -> slot.get(2)).toList());
    assertThat(second.stream().filter(slot -> slot.get(0) == 99)).hasSizeGreaterThan(1700);
    assertThat(error.applyAsDouble(2)).isLessThan(0.2 * error.applyAsDouble(1));
  }
}
