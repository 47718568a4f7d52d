package dev.pullwise.report.page;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.charted.ChartData;
import dev.pullwise.experiment.results.charted.WholeRun;
import dev.pullwise.experiment.store.SavedPoint;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.report.text.Findings;
import dev.pullwise.report.text.Headline;
import dev.pullwise.report.text.SensorListings;
import dev.pullwise.scenario.keys.PolicyKind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What one replication did over the whole run: the truth against what was held, whom it asked, and
 * how it learned.
 */
record WholeRunCharts(SavedPoint point, String where) {
  private static final int MOST_LISTED = 1000;
  private static final int MOST_BARS = 250;
  static final int ESTIMATE_COLOUR = 5;

  List<Page.Section> sections() {
    RunResult ours = Headline.reference(point.results());
    return Stream.of(readings(ours), fleet(ours), learning(ours))
        .filter(section -> !section.charts().isEmpty())
        .toList();
  }

  /** The runs that were recorded whole, with the one that the others are set against first. */
  private Stream<ChartData> followed(RunResult ours) {
    return point.details().stream()
        .filter(run -> run.wholeRun() != null)
        .sorted(Comparator.comparing(run -> !run.policy().equals(ours.policy())));
  }

  private static WholeRun wholeRunOf(ChartData run) {
    return requireNonNull(run.wholeRun());
  }

  private Page.Section readings(RunResult ours) {
    List<RunResult.SensorResult> sensors = ours.sensors();
    return new Page.Section(
        "What was true, and what was held" + where,
        "The first replication"
            + (sensors == null ? "" : " of " + Text.quote(sensors.get(0).name()))
            + ". Where the coloured line leaves the grey one, the receiver is mistaken. Drag across"
            + " a chart to zoom, and double-click to see the whole run again.",
        List.of(),
        followed(ours)
            .filter(
                run ->
                    !wholeRunOf(run).readings().isEmpty() && RunCharts.isDrawnInDetail(run, ours))
            .map(run -> readings(run, ours))
            .toList());
  }

  private static Chart readings(ChartData run, RunResult ours) {
    return readings("Readings under " + run.policy(), run, ours, true);
  }

  static Chart readings(String title, ChartData run, RunResult ours, boolean withEstimate) {
    WholeRun wholeRun = wholeRunOf(run);
    List<WholeRun.Stretch> stretches = wholeRun.readings();
    List<Double> estimates =
        requireNonNullElse(withEstimate ? wholeRun.estimates() : null, List.of());
    int slots = stretches.size() < 2 ? 1 : stretches.get(1).slot() - stretches.get(0).slot();
    return Chart.of(
            title,
            slots == 1
                ? ""
                : "Each step stands for "
                    + Text.count(slots, "slot")
                    + ", and the grey band is the truth's range within it.",
            "Slot",
            "Reading" + (ours.run().unit() == null ? "" : " (" + ours.run().unit() + ")"),
            List.of(
                Chart.series(
                    "true",
                    Chart.Style.LINE,
                    Chart.GREY,
                    stretches,
                    at ->
                        new Chart.Mark(
                            at.slot(),
                            brief((at.low() + at.high()) / 2),
                            slots == 1 ? Double.NaN : brief((at.high() - at.low()) / 2))),
                Chart.series(
                    "held",
                    Chart.Style.STEPS,
                    Chart.colourOf(run.policy()),
                    stretches,
                    at -> new Chart.Mark(at.slot(), brief(at.held()))),
                Chart.spaced(
                    "estimate",
                    Chart.Style.LINE,
                    ESTIMATE_COLOUR,
                    stretches.get(0).slot(),
                    slots,
                    estimates.stream().map(WholeRunCharts::brief).toList()),
                Chart.series(
                    "paid message",
                    Chart.Style.RUG,
                    2,
                    stretches.stream().filter(at -> at.pulls() > 0).toList(),
                    at -> new Chart.Mark(at.slot(), at.pulls())),
                Chart.series(
                    "alarm threshold",
                    Chart.Style.DASHED,
                    Chart.GREY,
                    List.of(stretches.get(0), stretches.get(stretches.size() - 1)),
                    at -> new Chart.Mark(at.slot(), wholeRun.threshold()))))
        .zooming()
        .dated(wholeRun.dates());
  }

  private Page.Section fleet(RunResult ours) {
    List<RunResult.SensorResult> busiest = SensorListings.busiestFirst(ours);
    List<RunResult.SensorResult> barred = busiest.subList(0, Math.min(MOST_BARS, busiest.size()));
    Stream<Chart> shares =
        busiest.size() < 2
            ? Stream.empty()
            : Stream.of(
                Chart.of(
                        "Each sensor's share of the budget",
                        "Under "
                            + ours.policy()
                            + (barred.size() < busiest.size()
                                ? ", for the " + barred.size() + " busiest."
                                : ", busiest first."),
                        "Sensor",
                        "Share of the budget (%)",
                        List.of(
                            Chart.spaced(
                                "share",
                                Chart.Style.BARS,
                                Chart.colourOf(ours.policy()),
                                0,
                                1,
                                barred.stream()
                                    .map(sensor -> brief(100 * SensorListings.share(ours, sensor)))
                                    .toList())))
                    .withCategories(barred.stream().map(RunResult.SensorResult::name).toList()));
    return new Page.Section(
        "The sensors" + where,
        "Under "
            + ours.policy()
            + ", each without its weight. Click a heading to sort. "
            + (busiest.size() > MOST_LISTED
                ? "These are the " + Text.count(MOST_LISTED) + " busiest; sensors.csv has them all."
                : "sensors.csv has every policy."),
        List.of(
            SensorListings.of(
                ours,
                "Sensor",
                busiest.subList(0, Math.min(MOST_LISTED, busiest.size())),
                ours.measures().stream()
                    .filter(measure -> measure != Measure.NGOE || ours.aim() == Measure.NGOE)
                    .toList())),
        Stream.concat(
                followed(ours)
                    .filter(run -> !wholeRunOf(run).pulls().isEmpty() && ours.sensors() != null)
                    .limit(1)
                    .map(run -> pulls(run, requireNonNull(ours.sensors()))),
                shares)
            .toList());
  }

  private static Chart pulls(ChartData run, List<RunResult.SensorResult> sensors) {
    WholeRun wholeRun = wholeRunOf(run);
    double most =
        Math.max(
            1,
            wholeRun.pulls().stream()
                .flatMap(List::stream)
                .mapToInt(count -> count)
                .max()
                .orElse(1));
    return Chart.heatMap(
        "Who was polled when",
        "The first replication under "
            + run.policy()
            + (wholeRun.pulls().size() < sensors.size()
                ? ", for the first " + wholeRun.pulls().size() + " sensors"
                : "")
            + ". The darkest shade is "
            + Text.count((long) most)
            + " of "
            + Text.count(wholeRun.pullSlots(), "slot")
            + ".",
        "Slot",
        "Sensor",
        IntStream.range(0, wholeRun.pulls().get(0).size())
            .mapToObj(stretch -> Text.count((long) stretch * wholeRun.pullSlots() + 1))
            .toList(),
        sensors.stream().limit(wholeRun.pulls().size()).map(RunResult.SensorResult::name).toList(),
        wholeRun.pulls().stream()
            .map(row -> row.stream().map(count -> Math.rint(100 * count / most) / 100).toList())
            .toList());
  }

  private Page.Section learning(RunResult ours) {
    List<ChartData> runs = followed(ours).toList();
    Function<Function<ChartData, Chart.Series>, List<Chart.Series>> each =
        series -> runs.stream().map(series).toList();
    List<String> names = runs.stream().map(ChartData::policy).toList();
    boolean learns =
        runs.stream().anyMatch(run -> run.policy().equals(PolicyKind.ADAPTIVE.toString()));
    return new Page.Section(
        "Learning" + where,
        "The first replication, warm-up included.",
        List.of(),
        Stream.of(
                Chart.of(
                        ours.aim().label() + " over time",
                        ours.aim().direction() > 0 ? "Higher is better." : "Lower is better.",
                        "Slot",
                        Findings.label(ours, ours.aim()),
                        each.apply(
                            run ->
                                Chart.spaced(
                                    run.policy(),
                                    Chart.Style.LINE,
                                    Chart.colourOf(run.policy(), names),
                                    (wholeRunOf(run).aimSlots() + 1) / 2.0,
                                    wholeRunOf(run).aimSlots(),
                                    wholeRunOf(run).aim())))
                    .dated(runs.isEmpty() ? null : wholeRunOf(runs.get(0)).dates()),
                Chart.of(
                    "Queries by hour of day",
                    "By the clock of the log, or in UTC where it names a zone.",
                    "Hour",
                    "Queries",
                    each.apply(
                        run ->
                            Chart.spaced(
                                run.policy(),
                                Chart.Style.STEPS,
                                Chart.colourOf(run.policy(), names),
                                0,
                                1,
                                wholeRunOf(run).queriesByHour()))))
            .filter(chart -> learns && !chart.series().isEmpty())
            .toList());
  }

  private static double brief(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).round(new MathContext(7)).doubleValue()
        : number;
  }
}
