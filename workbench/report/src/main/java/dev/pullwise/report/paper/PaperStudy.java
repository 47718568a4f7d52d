package dev.pullwise.report.paper;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.files.InputException;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.PolicyKind;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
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

  /** The rate that the paper gives its effect-agnostic policies. */
  static final double BASELINE_RATE = 0.8;

  private static final String DEFAULT_FORMULA = "value / age";

  /** The second makes NGoE the paper's printed exp(-v Δ - c α). */
  private static final List<String> FORMULAS = List.of(DEFAULT_FORMULA, "-value * age");

  private static final List<Measure> AIMS = List.of(Measure.GOE, Measure.NGOE);
  private static final List<PolicyKind> ALL =
      List.of(
          PolicyKind.EFFECT_AWARE,
          PolicyKind.PERIODIC,
          PolicyKind.BINOMIAL,
          PolicyKind.MARKOVIAN,
          PolicyKind.QAOI_AWARE,
          PolicyKind.VOI_AWARE);
  private static final List<PolicyKind> AGAINST_BASELINES = ALL.subList(0, 4);
  private static final List<String> SETTABLE = List.of("seed", "slots", "replications");

  /** All studies, with the user's overrides. */
  public static Experiment experiment(List<Assignment> overrides) {
    for (Assignment override : overrides) {
      if (!SETTABLE.contains(override.key())) {
        throw new InputException(
            "--set",
            override.key()
                + " is fixed by the paper. Here you can set "
                + String.join(", ", SETTABLE)
                + "; for other keys, use compare or sweep.");
      }
    }
    return new Experiment(
        Experiment.Kind.REPRODUCE,
        allPoints().stream().map(point -> point.with(overrides)).toList());
  }

  /** In the order in which they are run and stored. */
  static List<PaperPoint> allPoints() {
    return Arrays.stream(values()).flatMap(PaperStudy::points).toList();
  }

  /** The exact law of one replication's mean NGoE at the first point of {@link #DISTRIBUTION}. */
  static NgoeLaw law(String policy, int slots) {
    return NgoeLaw.of(
        DISTRIBUTION
            .points()
            .findFirst()
            .orElseThrow()
            .with(List.of())
            .solve()
            .plan(PolicyKind.parse(policy)),
        slots);
  }

  private Stream<PaperPoint> points() {
    return switch (this) {
      case SNAPSHOT ->
          Stream.of(
              point(DEFAULT_FORMULA, Measure.NGOE, "0.5", ALL.subList(0, 2), "policy.period=7"));
      case DISTRIBUTION ->
          FORMULAS.stream()
              .map(
                  formula ->
                      point(
                          formula,
                          Measure.NGOE,
                          "0.5",
                          AGAINST_BASELINES,
                          "policy.rate=" + BASELINE_RATE,
                          "replications=1000"));
      case RATES ->
          Stream.of("0.1", "0.5")
              .map(BigDecimal::new)
              .flatMap(
                  cost ->
                      IntStream.rangeClosed(2, 10)
                          .mapToObj(tenths -> BigDecimal.valueOf(tenths, 1))
                          .map(
                              rate ->
                                  new PaperPoint(
                                      this,
                                      DEFAULT_FORMULA,
                                      Measure.NGOE,
                                      cost,
                                      rate.multiply(cost),
                                      ALL,
                                      List.of("policy.rate=" + rate))));
      case CONVERGENCE ->
          Stream.of("0.1", "0.5", "1")
              .map(
                  cost ->
                      point(DEFAULT_FORMULA, Measure.NGOE, cost, List.of(PolicyKind.ALGORITHM_1)));
      case GAINS ->
          FORMULAS.stream()
              .flatMap(
                  formula ->
                      AIMS.stream().map(aim -> point(formula, aim, "0.5", AGAINST_BASELINES)));
      case TABLE ->
          Stream.of("0.5", "1")
              .flatMap(
                  cost ->
                      AIMS.stream()
                          .map(
                              aim ->
                                  point(
                                      DEFAULT_FORMULA,
                                      aim,
                                      cost,
                                      List.of(PolicyKind.EFFECT_AWARE, PolicyKind.TABLE),
                                      "policy.pull_from_age="
                                          + (cost.equals("1")
                                              ? "[1,1,1,1,1,4,4,4,4,4]"
                                              : "[1,1,1,1,1,3,3,4,4,4]"))));
    };
  }

  private PaperPoint point(
      String formula, Measure maximize, String cost, List<PolicyKind> policies, String... more) {
    return new PaperPoint(
        this,
        formula,
        maximize,
        new BigDecimal(cost),
        new BigDecimal("0.4"),
        policies,
        List.of(more));
  }
}
