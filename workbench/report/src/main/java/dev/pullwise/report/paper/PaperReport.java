package dev.pullwise.report.paper;

import dev.pullwise.experiment.store.SavedPoint;
import dev.pullwise.report.page.Page;
import java.util.List;

/** What {@code reproduce} found, as a page and as text. */
public final class PaperReport {
  private final Studies studies;
  private final Claims claims;

  /** Takes every point of {@link PaperStudy#experiment}, in order. */
  public PaperReport(List<SavedPoint> points) {
    studies = Studies.of(points);
    claims = new Claims(studies);
  }

  public Page page() {
    return new PaperPage(studies).page(claims);
  }

  public String text() {
    return claims.text();
  }
}
