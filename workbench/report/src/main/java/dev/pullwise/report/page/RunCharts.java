package dev.pullwise.report.page;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.results.Overruns;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.charted.ChartData;
import dev.pullwise.experiment.results.charted.Timeline;
import dev.pullwise.experiment.store.SavedPoint;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.report.text.Findings;
import dev.pullwise.report.text.Headline;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The charts of the runs at one point. */
public final class RunCharts {
  private static final int MOST_AGES = 200;

  private RunCharts() {}

  /** What was spent, and then how the policies compare. */
  static List<Page.Section> overview(SavedPoint point, String where) {
    List<ChartData> details = point.details();
    if (details.isEmpty()) {
      return List.of();
    }
    List<Page.Section> sections = new ArrayList<>();
    RunResult ours = Headline.reference(point.results());
    sections.add(
        new Page.Section(
            "Spending and freshness" + where,
            "",
            List.of(),
            List.of(spending(details), ages(details))));
    if (details.size() > 1) {
      sections.add(
          new Page.Section(
              "Policies side by side" + where,
              "All policies met the same source path and the same losses.",
              List.of(),
              Stream.concat(
                      Stream.of(gains(point.results(), ours.aim()))
                          .filter(gains -> !Overruns.in(point.results())),
                      Stream.of(
                              Stream.of(ours.aim()),
                              ours.highlights().stream(),
                              Stream.<NamedMeasure>of(Measure.NGOE)
                                  .filter(measure -> !ours.aim().needsTruth()))
                          .flatMap(measures -> measures)
                          .distinct()
                          .map(measure -> sideBySide(point.results(), measure)))
                  .filter(chart -> !chart.series().isEmpty())
                  .toList()));
    }
    return sections;
  }

  /** The tables, and a stretch of slots. */
  static List<Page.Section> details(SavedPoint point, String where) {
    List<ChartData> details = point.details();
    if (details.isEmpty()) {
      return List.of();
    }
    List<Page.Section> sections = new ArrayList<>();
    RunResult ours = Headline.reference(point.results());
    String levelName = ours.aim().needsTruth() ? "Reading" : "Value";
    List<Chart> tables =
        details.stream()
            .filter(
                run ->
                    !run.table().isEmpty() && !run.policy().equals(PolicyKind.BINOMIAL.toString()))
            .map(run -> heatMap(run.policy(), levelName, run))
            .toList();
    if (!tables.isEmpty()) {
      boolean hard = point.results().get(0).budget().enforce().equals("hard");
      sections.add(
          new Page.Section(
              "When to pull" + where,
              "The chance of a pull in each state. A picture ends where its rows stop changing, or"
                  + " at 20,000 states."
                  + (hard
                      ? " Under a hard budget, effect-aware starts from this table and moves to"
                          + " busier or thriftier ones as it spends."
                      : "")
                  + details.stream()
                      .flatMap(
                          run ->
                              Stream.ofNullable(run.retry())
                                  .map(
                                      lines ->
                                          "\nWhile a query is unanswered, "
                                              + run.policy()
                                              + " follows this rule instead:\n"
                                              + String.join("\n", lines)))
                      .collect(joining()),
              List.of(),
              tables));
    }
    if (ours.sensors() == null) {
      sections.add(
          new Page.Section(
              "Slot by slot" + where,
              "A stretch of the first replication."
                  + (ours.aim().needsTruth() ? " Each level is drawn at its typical reading." : ""),
              List.of(),
              details.stream()
                  .filter(run -> isDrawnInDetail(run, ours))
                  .map(run -> timeline(run, levelName))
                  .toList()));
    }
    return sections;
  }

  /**
   * Dense charts of many policies look alike, so only the one that leads and the timer get them.
   */
  static boolean isDrawnInDetail(ChartData run, RunResult leading) {
    return run.policy().equals(leading.policy())
        || run.policy().equals(PolicyKind.PERIODIC.toString());
  }

  public static Chart heatMap(String title, String levelName, ChartData run) {
    ChartData.Columns columns = run.columns();
    if (columns != null) {
      return Chart.heatMap(
          title, "", columns.heading(), "Age (slots)", columns.names(), List.of(), run.table());
    }
    return Chart.heatMap(
        title,
        "",
        levelName + " held",
        "Age (slots)",
        run.values().stream()
            .map(value -> Text.rounded(value, levelName.equals("Value") ? 2 : 4))
            .toList(),
        List.of(),
        run.table());
  }

  private static Chart gains(List<RunResult> results, NamedMeasure aim) {
    List<RunResult> rivals = results.stream().filter(result -> result.gain() != null).toList();
    String gainer =
        rivals.stream().map(rival -> requireNonNull(rival.gain()).of()).findFirst().orElse("");
    return Chart.of(
            "Gain of " + gainer,
            "Whiskers are 95% intervals on the paired differences.",
            "Over policy",
            (aim.direction() > 0 ? "Gain in " : "Cut in ") + aim.noun() + " (%)",
            List.of(
                Chart.series(
                    "gain",
                    Chart.Style.BARS,
                    0,
                    rivals,
                    rival ->
                        new Chart.Mark(
                            rivals.indexOf(rival), requireNonNull(rival.gain()).percent(aim)))))
        .withCategories(rivals.stream().map(RunResult::policy).toList());
  }

  private static Chart sideBySide(List<RunResult> results, NamedMeasure measure) {
    return Chart.of(
            measure.label(),
            "Whiskers are 95% intervals.",
            "Policy",
            Findings.label(results.get(0), measure),
            List.of(
                Chart.series(
                    "measured",
                    Chart.Style.POINTS,
                    0,
                    results,
                    result -> new Chart.Mark(results.indexOf(result), result.measured(measure))),
                Chart.series(
                    "predicted",
                    Chart.Style.CROSSES,
                    1,
                    results,
                    result -> new Chart.Mark(results.indexOf(result), result.predicted(measure)))))
        .withCategories(results.stream().map(RunResult::policy).toList());
  }

  private static Chart spending(List<ChartData> details) {
    Stream<Chart.Series> spent =
        details.stream()
            .map(
                run ->
                    Chart.series(
                        run.policy(),
                        Chart.Style.LINE,
                        Chart.colourOf(
                            run.policy(), details.stream().map(ChartData::policy).toList()),
                        run.spending(),
                        at -> new Chart.Mark(at.slot(), at.spent())));
    Chart.Series budget =
        Chart.series(
            "budget",
            Chart.Style.DASHED,
            Chart.GREY,
            details.get(0).spending(),
            at -> new Chart.Mark(at.slot(), at.allowed()));
    return Chart.of(
        "Spending against the budget",
        "The mean over the replications.",
        "Slot",
        "Cost so far",
        Stream.concat(spent, Stream.of(budget)).toList());
  }

  private static Chart ages(List<ChartData> details) {
    int shown = Math.min(MOST_AGES, 2 * usualAges(details.get(0).ageShares()) + 4);
    return Chart.of(
        "Age distribution",
        details.stream().anyMatch(run -> run.ageShares().size() > shown)
            ? "Ages past " + shown + " are left out."
            : "Over all slots and replications.",
        "Age (slots)",
        "Share of slots",
        details.stream()
            .map(
                run ->
                    Chart.counted(
                        run.policy(),
                        details.size() == 1 ? Chart.Style.BARS : Chart.Style.LINE,
                        Chart.colourOf(
                            run.policy(), details.stream().map(ChartData::policy).toList()),
                        run.ageShares().stream().limit(shown).toList()))
            .toList());
  }

  /** The age that 99% of the slots stay within. */
  private static int usualAges(List<Double> shares) {
    int ages = 0;
    for (double covered = 0; ages < shares.size() && covered < 0.99; ages++) {
      covered += shares.get(ages);
    }
    return ages;
  }

  private static Chart timeline(ChartData run, String levelName) {
    List<Timeline.Moment> moments = run.timeline();
    Function<Timeline.Moment, Chart.Mark> asked =
        at ->
            new Chart.Mark(
                at.slot(), Double.isNaN(at.trueValue()) ? at.heldValue() : at.trueValue());
    return Chart.of(
            "Timeline of " + run.policy(),
            "",
            "Slot",
            levelName,
            List.of(
                Chart.series(
                    "true",
                    Chart.Style.STEPS,
                    Chart.GREY,
                    moments,
                    at -> new Chart.Mark(at.slot(), at.trueValue())),
                Chart.series(
                    "held",
                    Chart.Style.STEPS,
                    0,
                    moments,
                    at -> new Chart.Mark(at.slot(), at.heldValue())),
                Chart.series(
                    "paid message",
                    Chart.Style.POINTS,
                    2,
                    moments.stream().filter(at -> at.pulled() && !at.dropped()).toList(),
                    asked),
                Chart.series(
                    "paid message, lost",
                    Chart.Style.CROSSES,
                    1,
                    moments.stream().filter(Timeline.Moment::dropped).toList(),
                    asked)))
        .spanning(run.values());
  }
}
