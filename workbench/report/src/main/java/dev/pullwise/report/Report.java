package dev.pullwise.report;

import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.plan.Varied;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.files.WholeFile;
import dev.pullwise.report.page.Page;
import dev.pullwise.report.page.RunCharts;
import dev.pullwise.report.page.SweepCharts;
import dev.pullwise.report.paper.Claims;
import dev.pullwise.report.paper.PaperPage;
import dev.pullwise.report.paper.Studies;
import dev.pullwise.report.text.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes {@code report.html} from a run's folder alone. */
public final class Report {
  private static final int MOST_WARNINGS = 12;

  private Report() {}

  /** Returns the findings, for a terminal. */
  public static String write(RunFolder folder, Summary summary) {
    Page page;
    String findings;
    if (summary.command() == Experiment.Kind.REPRODUCE && !summary.partial()) {
      var studies =
          new Studies(
              folder.indices().stream().map(folder::point).flatMap(Optional::stream).toList());
      var claims = new Claims(studies);
      page = new PaperPage(studies).page(claims);
      findings = claims.text();
    } else {
      page = page(folder, summary);
      findings = Findings.text(summary);
    }
    WholeFile.write(folder.path().resolve("report.html"), page.html(false));
    return findings;
  }

  private static Page page(RunFolder folder, Summary summary) {
    List<Page.Section> sections = new ArrayList<>();
    boolean sweep = summary.command() == Experiment.Kind.SWEEP && !summary.results().isEmpty();
    var figures =
        new Page.Section(
            "Results",
            String.join(" ", Findings.remarks(summary)),
            Findings.listings(summary),
            List.of());
    sections.addAll(sweep ? new SweepCharts(summary.results()).sections() : List.of());
    sections.add(figures);
    folder
        .point(0)
        .ifPresent(
            point ->
                sections.addAll(
                    RunCharts.sections(
                        point,
                        sweep ? " at " + Varied.label(point.results().get(0).varied()) : "")));
    Stream<String> warnings =
        summary.results().stream()
            .flatMap(result -> result.warnings().stream())
            .distinct()
            .limit(MOST_WARNINGS);
    return new Page(
        "Pullwise " + summary.command(),
        Findings.lead(summary),
        Stream.concat(
                summary.partial() ? Stream.of("These results are partial.") : Stream.empty(),
                warnings)
            .toList(),
        sections);
  }
}
