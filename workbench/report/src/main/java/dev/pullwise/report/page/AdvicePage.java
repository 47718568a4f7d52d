package dev.pullwise.report.page;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.advice.Answers;
import dev.pullwise.experiment.advice.Choice;
import dev.pullwise.experiment.advice.NextSteps;
import dev.pullwise.experiment.advice.Study;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.charted.ChartData;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.push.OnChange;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.report.text.AdviceText;
import dev.pullwise.report.text.DeviceSettings;
import dev.pullwise.report.text.Listing;
import dev.pullwise.scenario.Scenario;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The page of {@code advise}: the answer, what it rests on, and what to do next. */
public final class AdvicePage {
  private static final int MOST_SENSORS = 250;

  private final Answers answers;
  private final Study study;
  private final Scenario scenario;
  private final AdviceText words;
  private final NextSteps steps;

  public AdvicePage(Answers answers, NextSteps steps) {
    this.answers = answers;
    this.steps = steps;
    study = answers.study();
    scenario = study.scenario();
    words = new AdviceText(answers);
  }

  public Page page(List<String> warnings) {
    return new Page(
        "Pullwise advise",
        words.lead(),
        warnings,
        List.of(
            new Page.Section(
                "The choices",
                String.join("\n", words.remarks()),
                Stream.concat(Stream.of(words.choices()), bySensor()).toList(),
                List.of()),
            new Page.Section(
                "What more or fewer messages would give",
                "Find the score that you can live with, and read off the messages that each choice"
                    + " needs for it. Lower is better.",
                List.of(),
                List.of(curves())),
            new Page.Section(
                "What was true, and what each choice knew",
                (scenario.isFleet()
                        ? "For the first sensor, "
                            + Text.quote(scenario.sensors().get(0).name())
                            + ". "
                        : "")
                    + "The grey line is the log. Drag across a chart to zoom, and double-click to"
                    + " see it whole again.",
                List.of(),
                shown().map(this::readings).toList()),
            timer(),
            polling(),
            sending()));
  }

  private Stream<Choice> shown() {
    return Stream.of(Choice.values())
        .filter(choice -> choice != Choice.POLL_AND_ESTIMATE || study.scoresTheEstimate());
  }

  private RunResult resultOf(Choice choice) {
    return study.resultOf(choice, answers.points().get(0));
  }

  /** Each sensor's score in its own units. */
  private Stream<Listing> bySensor() {
    Map<String, Function<Integer, String>> columns = new LinkedHashMap<>();
    columns.put("Sensor", sensor -> scenario.roster().nameOf(sensor));
    columns.put(
        "Unit",
        sensor ->
            scenario.policy().aim() == Measure.ERROR
                ? scenario.entries().get(scenario.roster().groupOf(sensor)).unit()
                : "");
    shown()
        .forEach(
            choice ->
                columns.put(
                    choice.label(),
                    sensor ->
                        Text.rounded(
                            requireNonNull(resultOf(choice).sensors())
                                .get(sensor)
                                .measured(
                                    choice == Choice.POLL_AND_ESTIMATE
                                        ? Measures.ESTIMATE_ERROR
                                        : scenario.policy().aim())
                                .mean(),
                            3)));
    return scenario.listsSensors()
        ? Stream.of(
            Listing.of(
                columns,
                IntStream.range(0, Math.min(MOST_SENSORS, scenario.roster().sensors()))
                    .boxed()
                    .toList()))
        : Stream.empty();
  }

  private Chart curves() {
    return Chart.of(
        "The score by the messages spent",
        "Each point is a run of the whole replayed log.",
        "Messages " + words.period(),
        words.axis(),
        shown()
            .map(
                choice ->
                    Chart.series(
                        choice.label(),
                        Chart.Style.LINE,
                        choice == Choice.POLL_AND_ESTIMATE
                            ? WholeRunCharts.ESTIMATE_COLOUR
                            : study.kindOf(choice).colour(),
                        answers.curveOf(choice),
                        at ->
                            new Chart.Mark(
                                words.inPeriod(at.messagesPerSlot()),
                                words.scale() * at.error(),
                                words.scale() * at.ci95())))
            .toList());
  }

  private Chart readings(Choice choice) {
    ChartData run =
        answers.points().get(0).details().stream()
            .filter(each -> each.policy().equals(study.kindOf(choice).toString()))
            .findFirst()
            .orElseThrow();
    return WholeRunCharts.readings(
        choice.label(), run, resultOf(choice), choice == Choice.POLL_AND_ESTIMATE);
  }

  private Page.Section timer() {
    double slots = 1 / scenario.evenRate();
    return new Page.Section(
        "Next step: ask on a timer",
        "Ask "
            + (scenario.roster().links() > 1 ? "each sensor " : "")
            + "every "
            + (scenario.slotLength().isZero()
                ? Text.rounded(slots, 3) + " rows"
                : Durations.rough(slots * scenario.slotLength().toNanos() / 1e6))
            + ". Any poller can. To use this one, put your device into the scenario, as in the next"
            + " step, and run:",
        poll() + " --set policy.kind=periodic",
        List.of(),
        List.of());
  }

  private Page.Section polling() {
    return new Page.Section(
        "Next step: ask when it matters"
            + (study.scoresTheEstimate() ? ", and estimate in between" : ""),
        "Open "
            + steps.pollScenario()
            + ", and put your sensor's own address in the place of sensor.example. The first"
            + " command tries it once, and the second polls until you stop it. The estimate is on"
            + " the poller's page, in its metrics as pullwise_estimate, and on MQTT if you name a"
            + " broker. The scores above let a lively day borrow from a quiet one, so a quota for"
            + " each day may gain less.",
        poll() + " --once\n" + poll(),
        List.of(),
        List.of());
  }

  private String poll() {
    return "pullwise poll "
        + Text.shellWord(steps.pollScenario().toString())
        + " --out "
        + Text.shellWord(steps.pollScenario().resolveSibling("polled").toString());
  }

  private Page.Section sending() {
    Plan plan = study.planOf(Choice.SEND_ON_CHANGE);
    List<PushRule> rules = ((Decision.Pusher) plan.decision()).settled();
    IntFunction<DeviceSettings> settings =
        group -> DeviceSettings.of(plan, (OnChange) rules.get(group), group);
    String caution =
        " Those settings are fixed: they spent the budget on the start of the log, and livelier"
            + " readings will make them send more. The score above is for a step that moves to keep"
            + " the budget";
    Path firmware = steps.firmware();
    if (firmware == null) {
      return new Page.Section(
          "Next step: send on change",
          "Set each sensor as the table says."
              + caution
              + ". For firmware that has one, run advise on one sensor at a time.",
          List.of(
              Listing.of(
                  List.of("Sensor", "What it does"),
                  IntStream.range(0, Math.min(MOST_SENSORS, rules.size()))
                      .mapToObj(
                          group ->
                              List.of(
                                  scenario.sensors().get(group).name(),
                                  "It " + settings.apply(group).inWords())))),
          List.of());
    }
    return new Page.Section(
        "Next step: send on change",
        "Set the sensor as the table says. It then "
            + settings.apply(0).inWords()
            + caution
            + ", which the C firmware in "
            + firmware
            + " has.\n"
            + String.join(" ", settings.apply(0).notes()),
"""
#include "sensor.h"
pullwise_t state;
pullwise_start(&state, 1);
/* for each reading */
if (pullwise_sends(&state, reading) && transmit(reading)) pullwise_acked(&state);
""",
        List.of(settings.apply(0).typed()),
        List.of());
  }
}
