package dev.pullwise.report.page;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.model.Prediction;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.report.text.Listing;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The page that follows an experiment as it runs. */
public final class LivePage {
  private LivePage() {}

  /** What the page fetches: its own body, as of now. */
  private record Update(boolean ended, String body) {}

  public static void serve(HttpEndpoint endpoint, LiveState live) {
    endpoint.serve("/", "text/html", () -> page(live.view()).html(true));
    endpoint.serve(
        "/live.json",
        "application/json",
        () -> {
          LiveState.View view = live.view();
          return Json.compact(new Update(!view.ending().isEmpty(), page(view).body()));
        });
  }

  private static Page page(LiveState.View view) {
    List<LiveState.Sample> samples = view.samples();
    LiveState.Sample last =
        samples.isEmpty()
            ? new LiveState.Sample(0, 0, 0, Double.NaN, Double.NaN, Double.NaN)
            : samples.get(samples.size() - 1);
    Prediction predicted =
        requireNonNullElse(
            view.predicted(), new Prediction(Double.NaN, Double.NaN, Double.NaN, Double.NaN));
    String lead =
        !view.ending().isEmpty()
            ? view.ending()
            : view.run().isEmpty()
                ? "Starting the agents."
                : "Running "
                    + view.run()
                    + ": slot "
                    + Text.count(last.slot())
                    + " of "
                    + Text.count(view.slots())
                    + ".";
    var figures =
        new Listing(
            List.of(
                List.of(
                    "Progress",
                    "Queries sent",
                    "Queries allowed",
                    "GoE",
                    "Predicted GoE",
                    "Mean age",
                    "Drop rate"),
                List.of(
                    Text.percent(view.done())
                        + (view.runs() > 1
                            ? ", " + view.runsDone() + " of " + Text.count(view.runs(), "run")
                            : ""),
                    Text.count(last.queries()),
                    Text.count((long) last.queriesAllowed()),
                    Text.figure(last.goe()),
                    Text.figure(predicted.goe()),
                    Text.figure(last.age()),
                    Text.percent(last.dropRate()))));
    Stream<List<String>> agents =
        view.members().stream()
            .map(
                member ->
                    List.of(
                        member.role(),
                        "" + member.pid(),
                        member.state(),
                        requireNonNullElse(member.metricsUrl(), "")));
    var processes =
        Listing.of(
            List.of("Role", "Process", "State", "Metrics"),
            Stream.concat(
                Stream.of(
                    List.of("launcher", "" + ProcessHandle.current().pid(), "up", "/metrics")),
                agents));
    List<Chart> charts =
        List.of(
            chart(
                "Queries against the budget",
                "Queries so far",
                samples,
                sample -> (double) sample.queries(),
                "allowed",
                LiveState.Sample::queriesAllowed),
            chart(
                "GoE against the prediction",
                "Mean GoE so far",
                samples,
                LiveState.Sample::goe,
                "predicted",
                sample -> predicted.goe()),
            chart(
                "Age",
                "Mean age so far (slots)",
                samples,
                LiveState.Sample::age,
                "predicted",
                sample -> predicted.age()),
            chart(
                "Drop rate",
                "Share of updates dropped",
                samples,
                LiveState.Sample::dropRate,
                "",
                sample -> Double.NaN));
    return new Page(
        "Pullwise live",
        lead,
        List.of(),
        List.of(
            new Page.Section(
                "So far", "", List.of(figures), samples.size() < 2 ? List.of() : charts),
            new Page.Section("Processes", "", List.of(processes), List.of())));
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
