package dev.pullwise.report.paper;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.charted.ChartData;
import dev.pullwise.experiment.store.SavedPoint;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.keys.PolicyKind;

/** A point of {@code reproduce}, with what was saved of it. */
record Studied(PaperPoint point, SavedPoint saved) {
  RunResult result(PolicyKind policy) {
    return saved.results().get(point.policies().indexOf(policy));
  }

  ChartData details(PolicyKind policy) {
    return saved.details().get(point.policies().indexOf(policy));
  }

  double cost() {
    return point.cost().doubleValue();
  }

  /** The exact figure, so that no verdict depends on chance. */
  double ngoe(PolicyKind policy) {
    return result(policy).predicted(Measure.NGOE);
  }

  double ngoeGain(PolicyKind baseline) {
    return requireNonNull(result(baseline).gain()).percent(Measure.NGOE).mean();
  }
}
