package dev.pullwise.report.page;

import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.Varied;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.experiment.store.SavedPoint;
import dev.pullwise.report.text.Findings;
import dev.pullwise.report.text.Headline;
import dev.pullwise.report.text.Listing;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** The report of a run, a comparison or a sweep. */
public final class RunPage {
  private static final int MOST_WARNINGS = 12;

  private RunPage() {}

  /** Takes the first point, whose runs are drawn in detail. */
  public static Page of(Summary summary, Optional<SavedPoint> first) {
    List<Page.Section> sections = new ArrayList<>();
    boolean sweep = summary.command() == Experiment.Kind.SWEEP && !summary.results().isEmpty();
    sections.addAll(sweep ? new SweepCharts(summary.results()).sections() : List.of());
    sections.add(
        new Page.Section(
            "Results",
            String.join("\n", Findings.remarks(summary)),
            Findings.listings(summary),
            List.of()));
    first.ifPresent(
        point -> {
          String where = sweep ? " at " + Varied.label(point.results().get(0).varied()) : "";
          sections.addAll(RunCharts.overview(point, where));
          List<Listing> truth = Findings.truth(point.results());
          if (!truth.isEmpty()) {
            sections.add(
                new Page.Section(
                    "Against the truth" + where,
                    (point.results().get(0).measures().stream()
                                .anyMatch(
                                    measure -> measure.needsTruth() && measure.direction() > 0)
                            ? ""
                            : "Lower is better in every measure here. ")
                        + meanings(point.results().get(0), true),
                    truth,
                    List.of()));
          }
          sections.addAll(new WholeRunCharts(point, where).sections());
          sections.addAll(RunCharts.details(point, where));
          sections.add(
              new Page.Section(
                  "Terms",
                  "A slot is one step of time, in which a sensor may be asked once. periodic is a"
                      + " plain timer. "
                      + meanings(point.results().get(0), false),
                  List.of(),
                  List.of()));
        });
    Stream<String> warnings =
        summary.results().stream()
            .flatMap(result -> result.warnings().stream())
            .distinct()
            .limit(MOST_WARNINGS);
    return new Page(
        "Pullwise " + summary.command(),
        Headline.lead(summary),
        Stream.concat(
                summary.partial() ? Stream.of("These results are partial.") : Stream.empty(),
                warnings)
            .toList(),
        sections);
  }

  private static String meanings(RunResult result, boolean ofTruth) {
    return result.measures().stream()
        .filter(measure -> measure.needsTruth() == ofTruth)
        .map(measure -> StringUtils.capitalize(measure.noun()) + " is " + measure.meaning() + ".")
        .collect(joining(" "));
  }
}
