package dev.pullwise.experiment;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.plan.Job;
import dev.pullwise.model.link.JoinedRoles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PushedEstimateTest {
  @Test
  void underPushTheEstimateIsTheHeldReading(@TempDir Path folder) throws IOException {
    // The reading climbs by 1 a slot, and every third one is sent. An estimator would follow the
    // climb.
    Files.writeString(
        folder.resolve("climb.csv"),
        IntStream.range(0, 300)
            .mapToObj(slot -> "1," + slot)
            .collect(joining("\n", "level,reading\n", "\n")));
    JoinedRoles roles =
        Scenarios.plan(
                folder,
                "slots: 300, source: {levels: 3, replay: climb.csv}, channel: {loss: 0}, truth:"
                    + " {estimate: true}, budget: {query_cost: 1, per_slot: 1}, policy: {kind:"
                    + " on-change, delta: 3, minimize: error}")
            .job(Job.Traced.NOTHING, true)
            .join(0, 1);

    for (int truth = 0; truth < 300; truth++) {
      roles.runSlots(1);
      List<Double> traced = new ArrayList<>();
      roles.channel().traceReadings(0, traced::add);
      double held = truth - truth % 3;
      assertThat(traced).as("truth, held and estimate").containsExactly((double) truth, held, held);
    }
  }
}
