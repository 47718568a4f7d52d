package dev.pullwise.report.page;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.advice.Choice;
import dev.pullwise.experiment.advice.Curves;
import dev.pullwise.experiment.advice.Study;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Spending;
import dev.pullwise.experiment.stock.StockDevice;
import dev.pullwise.experiment.stock.StockSettings;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.report.text.AdviceSteps;
import dev.pullwise.report.text.AdviceSummary;
import dev.pullwise.report.text.AdviceText;
import dev.pullwise.report.text.AdviceUnits;
import dev.pullwise.report.text.Listing;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * The page of {@code advise}: the answer, what it rests on and what to do next, and then the
 * charts.
 */
public final class AdvicePage {
  private static final int MOST_SENSORS = 250;

  private final AdviceSummary summary;
  private final Curves curves;
  private final Study study;
  private final Scenario scenario;
  private final AdviceText words;
  private final AdviceUnits units;

  public AdvicePage(AdviceSummary summary, Curves curves) {
    this.summary = summary;
    this.curves = curves;
    study = summary.answers().study();
    scenario = study.scenario();
    words = new AdviceText(summary.answers());
    units = new AdviceUnits(study);
  }

  public Page page() {
    boolean within = summary.needs() != null;
    Choice best = summary.answers().best().choice();
    List<Page.Section> sections = new ArrayList<>();
    sections.add(
        new Page.Section(
            "What it rests on",
            "Read as: "
                + String.join("; ", summary.read())
                + ".\n"
                + summary.assumed().stream()
                    .map(line -> "Assumed: " + line + ".")
                    .collect(joining("\n")),
            List.of(),
            List.of()));
    sections.add(
        within
            ? new Page.Section(
                "Next step",
                summary.nextStep().text(),
                summary.needed().stream().toList(),
                List.of())
            : step("Next step: ", best));
    sections.add(
        new Page.Section(
            within ? "The choices with " + units.messages(study.allowedPerSlot()) : "The choices",
            "",
            "",
            List.of(words.choices()),
            List.of(),
            words.timerNeeds(curves) + String.join("\n", words.remarks())));
    Choice.PLAINEST_FIRST.stream()
        .filter(choice -> choice != Choice.POLL_AND_ESTIMATE)
        .filter(
            choice -> within || choice != (best == Choice.POLL_AND_ESTIMATE ? Choice.POLL : best))
        .forEach(choice -> sections.add(step("How to ", choice)));
    if (curves.of(Choice.TIMER).size() > 1) {
      sections.add(
          new Page.Section(
              "What more or fewer messages would give",
              "Find the score that you can live with, and read off the messages that each choice"
                  + " needs for it. Lower is better.",
              List.of(),
              List.of(curves())));
    }
    sections.add(
        new Page.Section(
            "What was true, and what each choice knew",
            (scenario.isFleet()
                    ? "For the first sensor, " + Text.quote(scenario.sensors().get(0).name()) + ". "
                    : "")
                + "The grey line is the log. Drag across a chart to zoom, and double-click to see"
                + " it whole again.",
            List.of(),
            shown().map(this::readings).toList()));
    if (scenario.listsSensors()) {
      sections.add(
          new Page.Section(
              "Each sensor's score", "In its own unit.", List.of(bySensor()), List.of()));
    }
    return new Page("Pullwise advise", summary.lead(), summary.account().warnings(), sections);
  }

  private Page.Section step(String start, Choice choice) {
    AdviceSteps.Step step = new AdviceSteps(study, summary.files()).of(choice);
    List<Listing> listings =
        choice != Choice.DEVICE_SETTINGS
            ? List.of()
            : scenario.isFleet()
                ? List.of(words.devices(), fleetSettings())
                : List.of(words.devices());
    return new Page.Section(
        start + StringUtils.uncapitalize(choice.label()),
        "It needs: " + StringUtils.uncapitalize(choice.needs()) + ".\n" + step.text(),
        step.code(),
        listings,
        List.of(),
        String.join("\n", step.notes()));
  }

  private Stream<Choice> shown() {
    return Choice.PLAINEST_FIRST.stream()
        .filter(choice -> choice != Choice.POLL_AND_ESTIMATE || study.scoresTheEstimate());
  }

  private RunResult resultOf(Choice choice) {
    MeasuredRun run = study.own().run(choice);
    return run.result(
        Map.of(), new RunResult.Comparison(null, null, null, null), Map.of(), Spending.of(run));
  }

  private Listing fleetSettings() {
    Map<String, Function<Integer, String>> columns = new LinkedHashMap<>();
    columns.put("Sensor", group -> scenario.sensors().get(group).name());
    for (StockDevice device : StockDevice.values()) {
      List<StockSettings> settings = study.own().settings(device);
      columns.put(device.label(), group -> settings.get(group).typed());
    }
    return Listing.of(columns, first(scenario.sensors().size()));
  }

  private Listing bySensor() {
    Map<String, Function<Integer, String>> columns = new LinkedHashMap<>();
    columns.put("Sensor", sensor -> scenario.roster().nameOf(sensor));
    columns.put(
        "Unit",
        sensor ->
            scenario.policy().aim() == Measure.ERROR
                ? scenario.entries().get(scenario.roster().groupOf(sensor)).unit()
                : "");
    for (Choice choice : shown().toList()) {
      List<RunResult.SensorResult> sensors = requireNonNull(resultOf(choice).sensors());
      columns.put(
          choice.label(),
          sensor -> Text.rounded(sensors.get(sensor).measured(study.measureOf(choice)).mean(), 3));
    }
    return Listing.of(columns, first(scenario.roster().sensors()));
  }

  private static List<Integer> first(int sensors) {
    return IntStream.range(0, Math.min(MOST_SENSORS, sensors)).boxed().toList();
  }

  private Chart curves() {
    return Chart.of(
        "The score by the messages spent",
        "Each point is a run of the whole replayed log.",
        "Messages " + units.period(),
        units.axis(),
        shown()
            .map(
                choice ->
                    Chart.series(
                        choice.label(),
                        Chart.Style.LINE,
                        colourOf(choice),
                        curves.of(choice),
                        at ->
                            new Chart.Mark(
                                units.inPeriod(at.messagesPerSlot()),
                                units.scale() * at.error(),
                                units.scale() * at.ci95())))
            .toList());
  }

  private int colourOf(Choice choice) {
    return switch (choice) {
      case POLL_AND_ESTIMATE -> WholeRunCharts.ESTIMATE_COLOUR;
      case DEVICE_SETTINGS -> PolicyKind.PUSH.colour();
      default -> study.kindOf(choice).colour();
    };
  }

  private Chart readings(Choice choice) {
    return WholeRunCharts.readings(
        choice.label(),
        study.own().chart(choice),
        resultOf(choice),
        choice == Choice.POLL_AND_ESTIMATE);
  }
}
