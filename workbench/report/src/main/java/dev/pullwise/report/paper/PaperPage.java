package dev.pullwise.report.paper;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.charted.ChartData;
import dev.pullwise.experiment.store.SavedPoint;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.report.page.Chart;
import dev.pullwise.report.page.Page;
import dev.pullwise.report.page.RunCharts;
import dev.pullwise.report.text.Listing;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's figures and table, drawn from our runs. */
record PaperPage(Studies studies) {
  private static final int SNAPSHOT_SLOTS = 50;

  Page page(Claims claims) {
    return new Page(
        "Pullwise reproduces “When to Pull Updates?”",
        claims.lead(),
        List.of(),
        List.of(
            new Page.Section(
                "The paper's claims",
                "The paper leaves some details open, so a claim that differs here may hold under a"
                    + " reading that we have not found.",
                "",
                List.of(claims.listing()),
                List.of(),
                Claims.RULE),
            new Page.Section(
                "The paper's plots",
                "Agheli, Pappas, Popovski and Kountouris, “Effective Communication: When to Pull"
                    + " Updates?”, arXiv:2311.06432. The plots use value / age, and maximize NGoE,"
                    + " which is what they show. Nothing is tuned toward the paper's results.",
                List.of(),
                List.of(snapshot(), distribution(), rates(0.1), rates(0.5), convergence())),
            new Page.Section(
                "Table I beside our tables",
                "Ours are exact optima under value / age, within the budget of 0.4 a slot.",
                List.of(tableFigures()),
                studies.of(PaperStudy.TABLE).stream().flatMap(PaperPage::tables).toList()),
            new Page.Section(
                "Gains under each reading",
                "The paper prints NGoE as exp(-value × age - cost), which falls as an update grows"
                    + " more useful. Its own definition of GoE, and its Table I, suggest value /"
                    + " age. Both are shown, with 95% intervals.",
                List.of(gains()),
                List.of())));
  }

  private Chart snapshot() {
    return Chart.of(
        "A snapshot of 50 slots",
        "One replication, against a period of 7.",
        "Slot",
        "NGoE",
        studies.of(PaperStudy.SNAPSHOT).get(0).saved().details().stream()
            .map(
                run ->
                    Chart.series(
                        run.policy(),
                        Chart.Style.STEPS,
                        Chart.colourOf(run.policy()),
                        run.timeline().stream().limit(SNAPSHOT_SLOTS).toList(),
                        at -> new Chart.Mark(at.slot(), at.ngoe())))
            .toList());
  }

  private Chart distribution() {
    SavedPoint point = studies.of(PaperStudy.DISTRIBUTION).get(0).saved();
    List<Chart.Series> series = new ArrayList<>();
    for (ChartData run : point.details()) {
      List<Double> quantiles = run.ngoeQuantiles();
      NgoeLaw law = PaperStudy.law(run.policy(), point.results().get(0).run().slots());
      int colour = Chart.colourOf(run.policy());
      series.add(
          Chart.series(
              run.policy() + ", simulated",
              Chart.Style.LINE,
              colour,
              IntStream.range(0, quantiles.size()).boxed().toList(),
              index -> new Chart.Mark(quantiles.get(index), (index + 0.5) / quantiles.size())));
      series.add(
          Chart.series(
              run.policy() + ", analytical",
              Chart.Style.DASHED,
              Chart.GREY,
              IntStream.rangeClosed(-30, 30)
                  .mapToObj(step -> law.mean() + step * law.deviation() / 10)
                  .toList(),
              ngoe -> new Chart.Mark(ngoe, law.shareBelow(ngoe))));
    }
    return Chart.of(
        "CDF of mean NGoE",
        "The baselines pull at rate 0.8. Analytical curves are normal laws with the exact mean and"
            + " variance of a run.",
        "Mean NGoE of a replication",
        "Cumulative share",
        series);
  }

  private Chart rates(double cost) {
    List<Studied> points = studies.ratesAt(cost);
    return Chart.of(
        "NGoE against query rate, at cost " + cost,
        "Solved policies may use fewer queries than allowed. Bands are 95% intervals.",
        "Query rate allowed",
        "Mean NGoE",
        points.get(0).point().policies().stream()
            .map(
                policy ->
                    Chart.series(
                        policy.toString(),
                        Chart.Style.LINE,
                        policy.colour(),
                        points,
                        each ->
                            new Chart.Mark(
                                each.point().rate(), each.result(policy).measured(Measure.NGOE))))
            .toList());
  }

  private Chart convergence() {
    List<Studied> points = studies.of(PaperStudy.CONVERGENCE);
    return Chart.of(
        "Convergence of Algorithm 1",
        "The last inner loop, with a discount of 0.95.",
        "Iteration",
        "Mean value over all states",
        points.stream()
            .map(
                point ->
                    Chart.counted(
                        "cost " + point.point().cost(),
                        Chart.Style.LINE,
                        points.indexOf(point),
                        point.details(PolicyKind.ALGORITHM_1).history()))
            .toList());
  }

  private static Stream<Chart> tables(Studied point) {
    return shown(point)
        .map(policy -> RunCharts.heatMap(name(point, policy), "Value", point.details(policy)));
  }

  /** Table I is run beside both of our tables, and shown once. */
  private static Stream<PolicyKind> shown(Studied point) {
    return point.point().maximize() == Measure.GOE
        ? Stream.of(PolicyKind.TABLE, PolicyKind.EFFECT_AWARE)
        : Stream.of(PolicyKind.EFFECT_AWARE);
  }

  private static String name(Studied point, PolicyKind policy) {
    return "Cost "
        + point.point().cost()
        + ": "
        + (policy == PolicyKind.TABLE
            ? "Table I"
            : "ours, maximize " + point.point().maximize().key());
  }

  private Listing tableFigures() {
    return Listing.of(
        List.of("Table", "GoE", "NGoE", "Query rate", "Cost per slot"),
        studies.of(PaperStudy.TABLE).stream()
            .flatMap(
                point ->
                    shown(point)
                        .map(
                            policy -> {
                              RunResult exact = point.result(policy);
                              return List.of(
                                  name(point, policy),
                                  Text.figure(exact.predicted(Measure.GOE)),
                                  Text.figure(exact.predicted(Measure.NGOE)),
                                  Text.figure(exact.predicted(Measure.QUERY_RATE)),
                                  Text.figure(exact.predicted(Measure.QUERY_RATE) * point.cost()));
                            })));
  }

  private Listing gains() {
    return Listing.of(
        List.of("Formula", "Maximizes", "Baselines' rate", "Over", "Gain in GoE", "Gain in NGoE"),
        studies.readings().stream()
            .flatMap(
                point ->
                    point.saved().results().stream()
                        .filter(result -> result.gain() != null)
                        .map(
                            result ->
                                List.of(
                                    point.point().formula(),
                                    point.point().maximize().key(),
                                    Text.rounded(result.predicted(Measure.QUERY_RATE), 3)
                                        + (point.point().study() == PaperStudy.GAINS
                                            ? ", equal to ours"
                                            : ", the paper's"),
                                    result.policy(),
                                    requireNonNull(result.gain())
                                        .percent(Measure.GOE)
                                        .percentText(),
                                    requireNonNull(result.gain())
                                        .percent(Measure.NGOE)
                                        .percentText()))));
  }
}
