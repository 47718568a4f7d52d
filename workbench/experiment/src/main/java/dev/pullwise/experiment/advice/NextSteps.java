package dev.pullwise.experiment.advice;

import dev.pullwise.experiment.export.Header;
import dev.pullwise.experiment.policies.FirmwarePlanner;
import dev.pullwise.files.Durations;
import dev.pullwise.files.InputException;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.PollKeys;
import dev.pullwise.scenario.keys.RunKeys;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that put a choice to work.
 *
 * @param pollScenario the fitted scenario, with a quota and with devices to fill in
 * @param firmware null for a fleet
 */
public record NextSteps(Path pollScenario, @Nullable Path firmware) {
  /** Writes them beside the fitted scenario. */
  public static NextSteps write(Study study, Path folder) {
    Scenario scenario = study.scenario();
    double perDay = scenario.budget().perSlot() * study.slotsPerDay();
    Map<String, Object> top =
        new LinkedHashMap<>(
            Map.of(
                RunKeys.SLOT_DURATION.name(),
                scenario.slotLength().isZero() ? "1m" : Durations.format(scenario.slotLength())));
    if (perDay >= 10 && perDay <= 1e6) {
      top.put(
          BudgetKeys.QUOTA.name(),
          List.of(
              new TreeMap<>(
                  Map.of("queries", (int) (perDay + 1e-6), "per", "1d", "resets", "00:00 UTC"))));
    }
    List<String> names = scenario.sensors().stream().map(Sensor::name).toList();
    var steps =
        new NextSteps(
            folder.resolve("poll.yaml"), scenario.isFleet() ? null : folder.resolve("sensor.h"));
    for (Path file :
        Stream.of(steps.pollScenario, steps.firmware).filter(Objects::nonNull).toList()) {
      InputException.refuseIf(
          Files.exists(file),
          file + " is already there, and is never overwritten. Pick another --out.");
    }
    WholeFile.write(
        steps.pollScenario,
        scenario
            .origin()
            .filled()
            .textWith(
                top,
                name ->
                    Map.of(
                        PollKeys.DEVICE.name(),
                        new TreeMap<>(
                            Map.of(
                                "http",
                                "https://sensor.example/api"
                                    + (scenario.roster().links() > 1
                                        ? "/" + (names.indexOf(name) + 1)
                                        : ""),
                                "pointer",
                                "/"
                                    + (name.isEmpty()
                                        ? "value"
                                        : name.replace("~", "~0").replace("/", "~1"))))),
                Map.of(
                    RunKeys.SLOTS.name(),
                    "Made by pullwise advise. Put in your own device, and run it with pullwise"
                        + " poll.",
                    RunKeys.SLOT_DURATION.name(),
                    scenario.slotLength().isZero()
                        ? "The log had no times. Put in the time between two of its rows."
                        : "",
                    BudgetKeys.QUOTA.name(),
                    "Put in when your service's day starts.",
                    PollKeys.DEVICE.name(),
                    "Put in your sensor's address, and where its reading stands in the answer."
                        + " See docs/poll.md.")));
    if (steps.firmware != null) {
      WholeFile.write(
          steps.firmware,
          Header.of(FirmwarePlanner.plan(study.planOf(Choice.SEND_ON_CHANGE))).text());
    }
    return steps;
  }
}
