package dev.pullwise.report.text;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.pullwise.experiment.grid.Varied;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.files.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Names each baseline that sent much less than the leader, since that overstates the leader's gain.
 */
final class Shortfalls {
  private static final double MUCH_LESS = 0.9;
  private static final int FEW_MESSAGES = 10;

  private Shortfalls() {}

  private record Pair(RunResult baseline, RunResult leader) {

    boolean byCost() {
      return Headline.comparesByCost(leader);
    }

    double share() {
      return byCost()
          ? baseline.budget().spent() / leader.budget().spent()
          : (double) baseline.paid() / leader.paid();
    }

    boolean fallsShort() {
      return share() < MUCH_LESS && (1 - share()) * leader.paid() > FEW_MESSAGES;
    }
  }

  /** One remark for each such baseline, at the point where it fell shortest. */
  static List<String> of(List<RunResult> results) {
    Map<String, List<Pair>> byPolicy = new LinkedHashMap<>();
    for (List<RunResult> point :
        results.stream()
            .collect(groupingBy(RunResult::varied, LinkedHashMap::new, toList()))
            .values()) {
      RunResult leader = Headline.reference(point);
      point.stream()
          .filter(result -> result.isBaseline() && result.gain() != null)
          .map(baseline -> new Pair(baseline, leader))
          .filter(Pair::fallsShort)
          .forEach(
              pair ->
                  byPolicy
                      .computeIfAbsent(pair.baseline().policy(), unused -> new ArrayList<>())
                      .add(pair));
    }
    return byPolicy.values().stream().map(Shortfalls::sentence).toList();
  }

  private static String sentence(List<Pair> pairs) {
    Pair worst = Collections.min(pairs, Comparator.comparingDouble(Pair::share));
    RunResult baseline = worst.baseline();
    return baseline.policy()
        + (worst.byCost() ? " spent only " : " sent only ")
        + Text.percent(worst.share())
        + (worst.byCost() ? " as much as " : " as many messages as ")
        + Words.name(worst.leader())
        + (baseline.varied().isEmpty() ? "" : " at " + Varied.label(baseline.varied()))
        + (pairs.size() == 1
            ? ""
            : ", and fell short at " + Text.count(pairs.size() - 1, "other point"))
        + ", so the gain over it is not at equal cost.";
  }
}
