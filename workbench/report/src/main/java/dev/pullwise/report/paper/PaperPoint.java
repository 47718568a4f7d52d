package dev.pullwise.report.paper;

import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.PolicyKind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One point of {@code reproduce}.
 *
 * @param more further keys, each as {@code KEY=VALUE}
 */
record PaperPoint(
    PaperStudy study,
    String formula,
    Measure maximize,
    BigDecimal cost,
    BigDecimal perSlot,
    List<PolicyKind> policies,
    List<String> more) {
  GridPoint with(List<Assignment> overrides) {
    return new GridPoint(
        ScenarioFile.defaults(Map.of()),
        Stream.concat(more.stream().map(Assignment::parse), overrides.stream()).toList(),
        Stream.of(
                "goe.formula=" + formula,
                "policy.maximize=" + maximize.key(),
                "budget.query_cost=" + cost,
                "budget.per_slot=" + perSlot)
            .map(Assignment::parse)
            .toList(),
        policies,
        Map.of("study", Text.word(study)));
  }

  double rate() {
    return perSlot.divide(cost, MathContext.DECIMAL64).doubleValue();
  }
}
