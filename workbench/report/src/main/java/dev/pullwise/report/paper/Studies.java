package dev.pullwise.report.paper;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.plan.Varied;
import dev.pullwise.experiment.results.ChartData;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.store.SavedPoint;
import dev.pullwise.files.Text;
import dev.pullwise.report.text.Measure;
import dev.pullwise.scenario.PolicyKind;
import java.util.List;
import java.util.stream.Stream;

/** Finds the points of {@code reproduce} by the study that they belong to. */
public record Studies(List<SavedPoint> points) {
  List<SavedPoint> of(PaperStudy study) {
    return points.stream()
        .filter(point -> setting(point, "study").equals(Text.word(study)))
        .toList();
  }

  List<SavedPoint> ratesAt(double cost) {
    return of(PaperStudy.RATES).stream().filter(point -> cost(point) == cost).toList();
  }

  /** The comparisons with the baselines, under each reading of the paper. */
  List<SavedPoint> readings() {
    return Stream.concat(of(PaperStudy.DISTRIBUTION).stream(), of(PaperStudy.GAINS).stream())
        .toList();
  }

  static double ngoeGain(SavedPoint point, PolicyKind baseline) {
    return requireNonNull(result(point, baseline).gain()).ngoePercent().mean();
  }

  static String setting(SavedPoint point, String key) {
    return Varied.text(requireNonNull(point.results().get(0).varied().get(key)));
  }

  static double cost(SavedPoint point) {
    return Double.parseDouble(setting(point, "budget.query_cost"));
  }

  static RunResult result(SavedPoint point, PolicyKind policy) {
    return point.results().stream()
        .filter(result -> result.policy().equals(policy.toString()))
        .findFirst()
        .orElseThrow();
  }

  static ChartData details(SavedPoint point, PolicyKind policy) {
    return point.details().get(point.results().indexOf(result(point, policy)));
  }

  /** The exact figure, so that no verdict turns on luck. */
  static double ngoe(SavedPoint point, PolicyKind policy) {
    return Measure.NGOE.predicted(result(point, policy));
  }
}
