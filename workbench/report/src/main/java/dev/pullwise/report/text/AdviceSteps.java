package dev.pullwise.report.text;

import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.advice.Choice;
import dev.pullwise.experiment.advice.NextSteps;
import dev.pullwise.experiment.advice.Study;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.stock.StockDevice;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** How to put each choice to work. */
public record AdviceSteps(Study study, NextSteps files) {
  /**
   * One choice's.
   *
   * @param code to copy; may be empty
   * @param notes what else one must know, a sentence or two each
   */
  public record Step(String text, String code, List<String> notes) {}

  public Step of(Choice choice) {
    return switch (choice) {
      case TIMER -> timer(choice, 1 / scenario().evenRate(), "");
      case TIMER_WITH_RETRY -> retrying();
      case POLL, POLL_AND_ESTIMATE -> polling();
      case DEVICE_SETTINGS -> settings();
      case SEND_ON_CHANGE -> firmware();
    };
  }

  private Step retrying() {
    var tuned = (Decision.Tuned) study.own().run(Choice.TIMER_WITH_RETRY).plan().decision();
    var units = new AdviceUnits(study);
    double period = tuned.settings().get(0).getOrDefault("period_slots", Double.NaN).doubleValue();
    double again = tuned.settings().get(0).getOrDefault("retry_slots", 1).doubleValue();
    return Double.isFinite(period)
        ? timer(
            Choice.TIMER_WITH_RETRY,
            period,
            ", and after a loss again every " + units.time(again) + " until an answer comes")
        : new Step("This link loses too much for the budget to pay for retries.", "", List.of());
  }

  private Step timer(Choice choice, double slots, String retries) {
    return new Step(
        "Ask "
            + (scenario().roster().links() > 1 ? "each sensor " : "")
            + "every "
            + new AdviceUnits(study).time(slots)
            + retries
            + ". To let Pullwise do it, put your device into "
            + files.pollScenario()
            + ", and run:",
        poll() + " --set policy.kind=" + study.kindOf(choice),
        List.of());
  }

  private Step polling() {
    return new Step(
        "Open "
            + files.pollScenario()
            + ", and put each sensor's own address in the place of sensor.example. The first"
            + " command tries it once, and the second polls until you stop it.",
        poll() + " --once\n" + poll(),
        List.of(
            "The estimate is on the poller's page, in its metrics as pullwise_estimate, and on MQTT"
                + " if you name a broker.",
            "The scores let a lively day borrow from a quiet one, so a quota for each day may gain"
                + " less."));
  }

  private String poll() {
    return "pullwise poll "
        + Text.shellWord(files.pollScenario().toString())
        + " --out "
        + Text.shellWord(files.pollScenario().resolveSibling("polled").toString());
  }

  private Step settings() {
    var first =
        new DeviceSettings(
            scenario(),
            0,
            Stream.of(StockDevice.values())
                .map(device -> study.own().settings(device).get(0))
                .toList());
    return scenario().isFleet()
        ? new Step("Set each sensor as the page's table of settings says.", "", first.notesForAll())
        : new Step("Type the line for your device's system:", first.typed().strip(), first.notes());
  }

  private Step firmware() {
    Path firmware = files.firmware();
    return firmware == null
        ? new Step(
            "The step moves to keep the budget, which takes new firmware. To get it, run advise on"
                + " one sensor at a time: pick it with --column or --where, and give it its part of"
                + " the budget.",
            "",
            List.of())
        : new Step(
            "Build "
                + firmware
                + " into the sensor's firmware. Its step moves to keep the budget, which no stock"
                + " setting does.",
            Stream.of(
                    "#include \"sensor.h\"",
                    "pullwise_t state;",
                    "pullwise_start(&state, 1);",
                    "/* once in each slot: "
                        + (scenario().slotLength().isZero()
                            ? "as often as the log has rows"
                            : "every " + Durations.format(scenario().slotLength()))
                        + " */",
                    "if (pullwise_sends(&state, reading) && transmit(reading))"
                        + " pullwise_acked(&state);")
                .collect(joining("\n")),
            List.of());
  }

  private Scenario scenario() {
    return study.scenario();
  }
}
