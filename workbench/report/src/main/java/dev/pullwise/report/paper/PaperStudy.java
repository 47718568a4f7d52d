package dev.pullwise.report.paper;

import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.plan.GridPoint;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.Assignment;
import dev.pullwise.scenario.PolicyKind;
import dev.pullwise.scenario.ScenarioFile;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The runs behind the figures and the table of arXiv:2311.06432. */
public enum PaperStudy {
  SNAPSHOT,
  DISTRIBUTION,
  RATES,
  CONVERGENCE,
  GAINS,
  TABLE;

  public static final String DEFAULT_FORMULA = "value / age";

  /** Makes NGoE the paper's printed exp(-v Δ - c α). */
  public static final String PRINTED_FORMULA = "-value * age";

  /** The rate that the paper gives its effect-agnostic policies. */
  public static final double BASELINE_RATE = 0.8;

  private static final List<PolicyKind> AGAINST_BASELINES =
      List.of(
          PolicyKind.EFFECT_AWARE, PolicyKind.PERIODIC, PolicyKind.BINOMIAL, PolicyKind.MARKOVIAN);
  private static final List<String> SETTABLE = List.of("seed", "slots", "replications");

  /** All studies, with the user's overrides. */
  public static Experiment experiment(List<Assignment> overrides) {
    overrides.stream()
        .filter(override -> !SETTABLE.contains(override.key()))
        .findFirst()
        .ifPresent(
            override -> {
              throw new InputException(
                  "--set",
                  override.key()
                      + " is fixed by the paper. Here you can set "
                      + String.join(", ", SETTABLE)
                      + "; for other keys, use compare or sweep.");
            });
    return new Experiment(
        Experiment.Kind.REPRODUCE,
        Arrays.stream(values()).flatMap(study -> study.points(overrides)).toList());
  }

  /** The exact law of one replication's mean NGoE at the first point of {@link #DISTRIBUTION}. */
  public static NgoeLaw law(String policy, int slots) {
    return NgoeLaw.of(
        DISTRIBUTION
            .points(List.of())
            .findFirst()
            .orElseThrow()
            .planner()
            .plan(PolicyKind.parse(policy)),
        slots);
  }

  private Stream<GridPoint> points(List<Assignment> overrides) {
    var maker = new Maker(this, overrides);
    return switch (this) {
      case SNAPSHOT ->
          Stream.of(
              maker.point(
                  DEFAULT_FORMULA,
                  "ngoe",
                  "0.5",
                  "0.4",
                  AGAINST_BASELINES.subList(0, 2),
                  "policy.period=7"));
      case DISTRIBUTION ->
          Stream.of(DEFAULT_FORMULA, PRINTED_FORMULA)
              .map(
                  formula ->
                      maker.point(
                          formula,
                          "ngoe",
                          "0.5",
                          "0.4",
                          AGAINST_BASELINES,
                          "policy.rate=" + BASELINE_RATE,
                          "replications=1000"));
      case RATES ->
          Stream.of("0.1", "0.5")
              .flatMap(
                  cost ->
                      IntStream.rangeClosed(2, 10)
                          .mapToObj(tenths -> BigDecimal.valueOf(tenths, 1))
                          .map(
                              rate ->
                                  maker.point(
                                      DEFAULT_FORMULA,
                                      "ngoe",
                                      cost,
                                      rate.multiply(new BigDecimal(cost)).toString(),
                                      Stream.concat(
                                              AGAINST_BASELINES.stream(),
                                              Stream.of(
                                                  PolicyKind.QAOI_AWARE, PolicyKind.VOI_AWARE))
                                          .toList(),
                                      "policy.rate=" + rate)));
      case CONVERGENCE ->
          Stream.of("0.1", "0.5", "1")
              .map(
                  cost ->
                      maker.point(
                          DEFAULT_FORMULA, "ngoe", cost, "0.4", List.of(PolicyKind.ALGORITHM_1)));
      case GAINS ->
          Stream.of(DEFAULT_FORMULA, PRINTED_FORMULA)
              .flatMap(
                  formula ->
                      Stream.of("goe", "ngoe")
                          .map(
                              maximize ->
                                  maker.point(formula, maximize, "0.5", "0.4", AGAINST_BASELINES)));
      case TABLE ->
          Stream.of("0.5", "1")
              .flatMap(
                  cost ->
                      Stream.of("goe", "ngoe")
                          .map(
                              maximize ->
                                  maker.point(
                                      DEFAULT_FORMULA,
                                      maximize,
                                      cost,
                                      "0.4",
                                      List.of(PolicyKind.EFFECT_AWARE, PolicyKind.TABLE),
                                      "policy.pull_from_age="
                                          + (cost.equals("1")
                                              ? "[1,1,1,1,1,4,4,4,4,4]"
                                              : "[1,1,1,1,1,3,3,4,4,4]"))));
    };
  }

  private record Maker(PaperStudy study, List<Assignment> overrides) {
    GridPoint point(
        String formula,
        String maximize,
        String cost,
        String perSlot,
        List<PolicyKind> policies,
        String... more) {
      List<Assignment> varied =
          Stream.of(
                  "goe.formula=" + formula,
                  "policy.maximize=" + maximize,
                  "budget.query_cost=" + cost,
                  "budget.per_slot=" + perSlot)
              .map(Assignment::parse)
              .toList();
      return new GridPoint(
          ScenarioFile.defaults(Map.of()),
          Stream.concat(Stream.of(more).map(Assignment::parse), overrides.stream()).toList(),
          varied,
          policies,
          Map.of("study", Text.word(study)));
    }
  }
}
