package dev.pullwise.experiment.advice;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How few messages keep the error within a tolerance for 95% of the time.
 *
 * @param choices in the order of {@link Choice}
 */
public record Needs(double tolerance, List<Need> choices) {
  private static final int RUNS = 40;

  /**
   * The budget that one choice needs, over all links. Every figure is NaN where none will do.
   *
   * @param sentPerSlot what it really sent on that budget, which for fixed settings can be more
   */
  public record Need(
      Choice choice,
      double messagesPerDay,
      double messagesPerSlot,
      double sentPerSlot,
      double errorP95) {
    public boolean isMet() {
      return !Double.isNaN(messagesPerSlot);
    }

    /** What one must be able to afford. */
    public double mostPerSlot() {
      return Math.max(messagesPerSlot, sentPerSlot);
    }
  }

  public static Needs of(Study study, double tolerance) {
    var search = new BudgetSearch(study, tolerance);
    return study.withProgress(
        RUNS, () -> new Needs(tolerance, Stream.of(Choice.values()).map(search::least).toList()));
  }

  public Need of(Choice choice) {
    return choices.stream().filter(need -> need.choice() == choice).findFirst().orElseThrow();
  }

  /** The plainest of those that need fewest. */
  public Optional<Need> best() {
    List<Need> met = Choice.PLAINEST_FIRST.stream().map(this::of).filter(Need::isMet).toList();
    return met.stream()
        .min(Comparator.comparingDouble(Need::mostPerSlot))
        .flatMap(
            least ->
                met.stream()
                    .filter(
                        need -> need.mostPerSlot() <= (1 + Scored.WORTHWHILE) * least.mostPerSlot())
                    .findFirst());
  }
}
