package dev.pullwise.report.page;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.results.FinishedRun;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.report.text.Listing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The page that follows an experiment as it runs. */
public final class LivePage {
  private static final LiveState.Sample NOTHING =
      new LiveState.Sample(0, 0, 0, 0, 0, Map.of(), Double.NaN);

  /** As in the alert PullwiseStalled. */
  private static final int STALLED_SECONDS = 10;

  private LivePage() {}

  public static void serve(HttpEndpoint endpoint, LiveState live) {
    Page.serve(endpoint, () -> page(live.view()), () -> !live.view().ending().isEmpty());
  }

  static Page page(LiveState.View view) {
    List<LiveState.Sample> samples = view.samples();
    LiveState.Sample last = samples.isEmpty() ? NOTHING : samples.get(samples.size() - 1);
    List<NamedMeasure> refereed =
        last.means().keySet().stream().filter(measure -> !measure.isTallied()).toList();
    ToDoubleFunction<NamedMeasure> predicted =
        measure -> view.predicted().getOrDefault(measure, Double.NaN);
    Map<String, Function<LiveState.Sample, String>> figures = new LinkedHashMap<>();
    figures.put(
        "Progress",
        sample ->
            Text.percent(view.done())
                + (view.runs() > 1
                    ? ", " + view.runsDone() + " of " + Text.count(view.runs(), "run")
                    : ""));
    String paid = view.pushes() ? "Updates" : "Queries";
    figures.put(paid + " sent", sample -> Text.count(sample.paid()));
    figures.put(paid + " allowed", sample -> Text.amount(sample.queriesAllowed()));
    if (view.pushes()) {
      figures.put("Acks sent", sample -> Text.count(sample.acks()));
    }
    if (last.droppedTowardSensors() > 0) {
      figures.put(
          view.pushes() ? "Acks dropped" : "Queries dropped",
          sample -> Text.count(sample.droppedTowardSensors()));
    }
    figures.put("GoE", sample -> Text.figure(sample.mean(Measure.GOE)));
    figures.put("Predicted GoE", sample -> Text.figure(predicted.applyAsDouble(Measure.GOE)));
    figures.put("Mean age", sample -> Text.figure(sample.mean(Measure.AGE)));
    figures.put("Drop rate", sample -> Text.percent(sample.dropRate()));
    for (NamedMeasure measure : refereed) {
      figures.put(measure.label(), sample -> Text.figure(sample.mean(measure)));
      if (measure.isAim() && view.predicted().containsKey(measure)) {
        figures.put(
            "Predicted " + measure.noun(), sample -> Text.figure(predicted.applyAsDouble(measure)));
      }
    }
    List<Chart> charts =
        new ArrayList<>(
            List.of(
                chart(
                    paid + " against the budget",
                    paid + " so far",
                    samples,
                    sample -> (double) sample.paid(),
                    "allowed",
                    LiveState.Sample::queriesAllowed)));
    Stream.concat(
            refereed.stream().filter(NamedMeasure::isAim), Stream.of(Measure.GOE, Measure.AGE))
        .forEach(
            measure ->
                charts.add(
                    chart(
                        measure.label(),
                        "Mean " + measure.noun() + " so far",
                        samples,
                        sample -> sample.mean(measure),
                        "predicted",
                        sample -> predicted.applyAsDouble(measure))));
    charts.add(
        chart(
            "Drop rate",
            "Share of updates dropped",
            samples,
            LiveState.Sample::dropRate,
            "",
            sample -> Double.NaN));
    List<Page.Section> sections =
        new ArrayList<>(
            List.of(
                new Page.Section(
                    "So far",
                    "",
                    List.of(Listing.of(figures, List.of(last))),
                    samples.size() < 2 ? List.of() : charts),
                new Page.Section("Processes", "", List.of(processes(view)), List.of())));
    if (!view.finished().isEmpty()) {
      sections.add(
          1,
          new Page.Section(
              "Finished",
              "Costs and messages are totals over the replications, and scores are means per slot.",
              List.of(finished(view.finished())),
              List.of()));
    }
    return new Page("Pullwise live", lead(view, last.slot()), List.of(), sections);
  }

  private static String lead(LiveState.View view, int slot) {
    if (!view.ending().isEmpty()) {
      return view.ending();
    }
    if (view.run().isEmpty()) {
      return "Starting the agents.";
    }
    String place =
        view.run() + ": slot " + Text.count(slot) + " of " + Text.count(view.slots()) + ".";
    String silent =
        view.members().stream()
            .filter(member -> !member.isUp())
            .map(member -> " The " + member.role() + " is " + member.state() + ".")
            .collect(joining());
    return view.overdueSeconds() > (silent.isEmpty() ? STALLED_SECONDS : 0)
        ? "Stalled in "
            + place
            + " The tick is "
            + Text.count((long) Math.ceil(view.overdueSeconds()), "second")
            + " late."
            + silent
        : "Running " + place;
  }

  private static Listing finished(List<FinishedRun> runs) {
    Map<String, Function<FinishedRun, String>> columns = new LinkedHashMap<>();
    columns.put("Policy", FinishedRun::policy);
    if (runs.stream().anyMatch(run -> !run.point().isEmpty())) {
      columns.put("Point", FinishedRun::point);
    }
    columns.put("Messages paid for", run -> Text.count(run.paid()));
    columns.put(
        "Budget used", run -> Text.percent(run.spending().spent() / run.spending().allowed()));
    for (NamedMeasure measure :
        Measures.inOrder(
            runs.stream().flatMap(run -> run.measured().keySet().stream()).distinct().toList())) {
      if (measure != Measure.QUERY_RATE) {
        columns.put(
            measure.label(), run -> Text.figure(run.measured().getOrDefault(measure, Double.NaN)));
      }
      if (measure.isAim() && runs.stream().anyMatch(run -> run.predicted().containsKey(measure))) {
        columns.put(
            "Predicted " + measure.noun(),
            run -> Text.figure(run.predicted().getOrDefault(measure, Double.NaN)));
      }
    }
    return Listing.of(columns, runs);
  }

  private static Listing processes(LiveState.View view) {
    return Listing.of(
        List.of("Role", "Process", "State", "Metrics"),
        Stream.concat(
            Stream.of(List.of("launcher", "" + ProcessHandle.current().pid(), "up", "/metrics")),
            view.members().stream()
                .map(
                    member ->
                        List.of(
                            member.role(),
                            "" + member.pid(),
                            member.state(),
                            requireNonNullElse(member.metricsUrl(), "")))));
  }

  private static Chart chart(
      String title,
      String label,
      List<LiveState.Sample> samples,
      ToDoubleFunction<LiveState.Sample> measured,
      String yardstick,
      ToDoubleFunction<LiveState.Sample> expected) {
    return Chart.of(
        title,
        "",
        "Slot",
        label,
        List.of(
            Chart.series(
                "measured",
                Chart.Style.LINE,
                0,
                samples,
                sample -> new Chart.Mark(sample.slot(), measured.applyAsDouble(sample))),
            Chart.series(
                yardstick,
                Chart.Style.DASHED,
                Chart.GREY,
                samples,
                sample -> new Chart.Mark(sample.slot(), expected.applyAsDouble(sample)))));
  }
}
