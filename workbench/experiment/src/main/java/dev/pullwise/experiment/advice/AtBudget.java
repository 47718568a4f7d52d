package dev.pullwise.experiment.advice;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.charted.ChartData;
import dev.pullwise.experiment.stock.StockDevice;
import dev.pullwise.experiment.stock.StockPlanner;
import dev.pullwise.experiment.stock.StockSettings;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.push.StockRule;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The choices at one budget. Each is planned and run when it is first asked for, and only once. */
public final class AtBudget {
  /** The system that {@link Choice#DEVICE_SETTINGS} stands for. */
  public static final StockDevice USUAL_DEVICE = StockDevice.ZIGBEE;

  private static final double MOST_OF_THE_TIME = 0.95;

  private final Study study;
  private final Planner planner;
  private final Trials trials;
  private final boolean recorded;
  private final Map<PolicyKind, Trials.Trial> byPolicy = new EnumMap<>(PolicyKind.class);
  private final Map<List<StockRule>, Trials.Trial> byRules = new HashMap<>();
  private @Nullable StockPlanner stock;

  AtBudget(Study study, Planner planner, Trials trials, boolean recorded) {
    this.study = study;
    this.planner = planner;
    this.trials = trials;
    this.recorded = recorded;
  }

  public Scored scored(Choice choice) {
    return scored(choice, trial(choice));
  }

  public Scored scored(StockDevice device) {
    return scored(Choice.DEVICE_SETTINGS, trial(device));
  }

  /** For each group of sensors. */
  public List<StockSettings> settings(StockDevice device) {
    return stock().settings(device);
  }

  public MeasuredRun run(Choice choice) {
    return trial(choice).run();
  }

  /** Only the study's own budget has charts. */
  public ChartData chart(Choice choice) {
    return requireNonNull(trial(choice).chart());
  }

  double errorP95(Choice choice) {
    return trial(choice).errorWithin(errorOf(choice), MOST_OF_THE_TIME);
  }

  double sentPerSlot(Choice choice) {
    return run(choice).mean(Measure.QUERY_RATE).mean();
  }

  private Scored scored(Choice choice, Trials.Trial trial) {
    MeasuredRun run = trial.run();
    MeanWithInterval error = run.mean(study.measureOf(choice));
    double timer = run(Choice.TIMER).mean(study.measureOf(Choice.TIMER)).mean();
    MeanWithInterval change =
        run.percentAbove(study.measureOf(choice), run(Choice.TIMER), study.measureOf(Choice.TIMER));
    double rate = run.mean(Measure.QUERY_RATE).mean();
    return new Scored(
        choice,
        error.mean(),
        error.ci95(),
        error.mean() == timer ? 0 : change.mean(),
        change.ci95(),
        rate * study.slotsPerDay(),
        rate,
        trial.errorWithin(errorOf(choice), MOST_OF_THE_TIME),
        trial.errorWithin(errorOf(choice), 1));
  }

  private NamedMeasure errorOf(Choice choice) {
    return study.measureOf(choice).needsEstimate() ? Measures.ESTIMATE_ERROR : Measure.ERROR;
  }

  private Trials.Trial trial(Choice choice) {
    return choice == Choice.DEVICE_SETTINGS
        ? trial(USUAL_DEVICE)
        : byPolicy.computeIfAbsent(
            study.kindOf(choice),
            kind ->
                trials.run(
                    planner.plan(kind),
                    kind == study.kindOf(Choice.POLL) && study.scoresTheEstimate(),
                    recorded));
  }

  private Trials.Trial trial(StockDevice device) {
    return byRules.computeIfAbsent(
        settings(device).stream().map(StockSettings::rule).toList(),
        unused -> trials.run(stock().plan(device), false, recorded && device == USUAL_DEVICE));
  }

  private StockPlanner stock() {
    if (stock == null) {
      stock = new StockPlanner(planner.plan(PolicyKind.PERIODIC));
    }
    return stock;
  }
}
