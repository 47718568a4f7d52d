package dev.pullwise.report;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.files.WholeFile;
import dev.pullwise.report.page.RunPage;
import dev.pullwise.report.paper.PaperReport;
import dev.pullwise.report.text.Findings;
import java.util.Optional;

/** Writes {@code report.html} from a run's folder alone. */
public final class Report {

  private Report() {}

  /** Returns the findings, for a terminal. */
  public static String write(RunFolder folder, Summary summary) {
    // The paper's claims are judged on exact figures.
    if (summary.command() == Experiment.Kind.REPRODUCE
        && !summary.partial()
        && summary.results().stream().allMatch(result -> result.figures().predicted() != null)) {
      var paper =
          new PaperReport(
              folder.indices().stream().map(folder::point).flatMap(Optional::stream).toList());
      WholeFile.write(folder.path().resolve(RunFolder.REPORT), paper.page().html(false));
      return paper.text();
    }
    WholeFile.write(
        folder.path().resolve(RunFolder.REPORT), RunPage.of(summary, folder.point(0)).html(false));
    return Findings.text(summary);
  }
}
