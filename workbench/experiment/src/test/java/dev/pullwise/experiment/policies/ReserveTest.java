package dev.pullwise.experiment.policies;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.fit.Fit;
import dev.pullwise.scenario.fit.FitRequest;
import dev.pullwise.scenario.fit.Levels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real readings stray from what was fitted, and a policy must not run dry when they do. */
class ReserveTest {
  @TempDir Path folder;

  private double percentOverTimer(IntToDoubleFunction reading, String policy, String... settings)
      throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            IntStream.range(0, 4000)
                .mapToObj(slot -> reading.applyAsDouble(slot) + "\n")
                .collect(joining()));
    new Fit(
            new FitRequest(
                new FitRequest.ReadingLog(List.of(log), List.of(), null, null, LogOptions.DETECT),
                null,
                new FitRequest.Shape(10, List.of(), Levels.Useful.HIGH, null, 0.5),
                new FitRequest.Aim(Measure.ERROR, null, 0.1, null, false)))
        .write(folder, List.of(), "");
    return -Scenarios.compare(
            folder,
            Files.readString(folder.resolve("scenario.yaml")),
            policy + ",periodic",
            settings)
        .get("periodic")
        .gain()
        .percent(Measure.ERROR)
        .mean();
  }

  private static double[] walk(double step) {
    var random = new SplittableRandom(4);
    double[] walk = new double[4000];
    Arrays.setAll(walk, slot -> slot == 0 ? 2 : walk[slot - 1] + step * random.nextGaussian());
    return walk;
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 2000})
  void adaptiveKeepsAskingThroughARampBeforeTheWindowEnds(int window) throws IOException {
    double[] quiet = walk(0.004);

    assertThat(
            percentOverTimer(
                slot -> quiet[slot] + Math.max(0, slot - 3750) * 0.08,
                "adaptive",
                "budget.window=" + window))
        .isLessThan(30);
  }

  @Test
  void aTableKeepsAskingAfterTheReadingsHaveLeftItsLevels() throws IOException {
    double[] lively = walk(0.1);

    assertThat(
            percentOverTimer(
                slot -> lively[slot] + Math.max(0, Math.min(30, (slot - 2100) * 0.05)),
                "effect-aware"))
        .isLessThan(10);
  }

  @Test
  void aTableKeepsAskingBelowALevelThatWasCalmWhenItWasFitted() throws IOException {
    // A boiler stands idle, cycles through the winter, and is off in the spring.
    assertThat(
            percentOverTimer(
                slot ->
                    slot < 200
                        ? 45
                        : slot < 2000
                            ? 66 + 10 * Math.sin(slot / 2.0)
                            : 25 + 9 * Math.sin(slot / 90.0),
                "effect-aware"))
        .isLessThan(-5);
  }
}
