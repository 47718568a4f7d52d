package dev.pullwise.experiment.results;

import dev.pullwise.files.Text;
import dev.pullwise.node.metrics.Count;
import java.util.List;
import java.util.Optional;

/**
 * What is said of runs by the wall clock that didn't keep time. Their figures depend on the machine
 * as much as on the policies, so nothing is concluded from them.
 */
public final class Overruns {
  private static final String CURE = " Raise slot_duration, or remove it to run in virtual time.";

  private Overruns() {}

  public static boolean in(List<RunResult> results) {
    return results.stream().anyMatch(result -> result.overruns() > 0);
  }

  /** For one run, which may be under way. */
  public static String warning(String run, long overruns, long slots) {
    return run
        + " had "
        + Text.count(overruns, "overrun")
        + " in "
        + Text.count(slots, "slot")
        + ", so it did not keep time."
        + CURE;
  }

  /** What stands in place of a conclusion. Empty if all kept time. */
  public static Optional<String> lead(List<RunResult> results) {
    List<RunResult> behind = results.stream().filter(result -> result.overruns() > 0).toList();
    if (behind.isEmpty()) {
      return Optional.empty();
    }
    long late = behind.stream().mapToLong(result -> result.count(Count.UPDATES_LATE)).sum();
    return Optional.of(
        "No conclusion can be drawn, since "
            + (results.size() == 1
                ? "the run"
                : behind.size() + " of " + Text.count(results.size(), "run"))
            + " did not keep time, with "
            + Text.count(behind.stream().mapToLong(RunResult::overruns).sum(), "overrun")
            + " in "
            + Text.count(behind.stream().mapToLong(result -> result.run().slots()).sum(), "slot")
            + ". An overrun is a slot that ends before its tick is back."
            + (late == 0
                ? ""
                : " Slots were decided and scored without "
                    + Text.count(late, "late update")
                    + ", which can change both the scores and what is spent.")
            + CURE);
  }
}
