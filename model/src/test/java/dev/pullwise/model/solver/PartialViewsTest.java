package dev.pullwise.model.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.Budget;
import dev.pullwise.model.Goe;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Source;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each view's table is set against every table of thresholds that keeps the budget, and against
 * their mixtures.
 */
class PartialViewsTest {
  private static final int MAX_AGE = 6;
  private static final Source SOURCE = Source.evenlySpaced(Transitions.sticky(3, 0.7));

  @ParameterizedTest
  @CsvSource({"true, 0.3", "true, 0.6", "false, 0.3", "false, 0.6"})
  void isTheBestForWhatItSees(boolean ageAlone, double rate) {
    var budget = new Budget(1, rate);
    var problem =
        new Problem(
            SOURCE, 0.2, new Goe((age, value) -> value / age, MAX_AGE, Scored.EVERY_SLOT), budget);
    var seen =
        new Evaluator(
            new Problem(
                SOURCE,
                0.2,
                new Goe(
                    (age, value) -> ageAlone ? SOURCE.meanValue() / age : value,
                    MAX_AGE,
                    Scored.EVERY_SLOT),
                budget));
    var ours =
        seen.of(
                ageAlone
                    ? PartialViews.qaoiAware(problem, Objective.GOE)
                    : PartialViews.voiAware(problem, Objective.GOE))
            .orElseThrow();
    var others =
        IntStream.range(0, MAX_AGE * MAX_AGE * MAX_AGE)
            .mapToObj(
                code ->
                    List.of(
                        1 + code % MAX_AGE,
                        1 + code / MAX_AGE % MAX_AGE,
                        1 + code / MAX_AGE / MAX_AGE))
            .filter(ages -> !ageAlone || Set.copyOf(ages).size() == 1)
            .map(
                ages ->
                    seen.of(Table.of(MAX_AGE, 3, (age, level) -> age >= ages.get(level) ? 1 : 0))
                        .orElseThrow())
            .toList();
    double best =
        others.stream()
            .filter(under -> under.queryRate() <= rate)
            .flatMapToDouble(
                under ->
                    others.stream()
                        .mapToDouble(
                            over ->
                                over.queryRate() <= rate
                                    ? under.goe()
                                    : Math.max(
                                        under.goe(),
                                        under.goe()
                                            + (over.goe() - under.goe())
                                                * (rate - under.queryRate())
                                                / (over.queryRate() - under.queryRate()))))
            .max()
            .orElseThrow();

    assertThat(ours.queryRate()).isLessThanOrEqualTo(rate + 1e-9);
    assertThat(ours.goe()).isCloseTo(best, within(1e-9));
  }
}
