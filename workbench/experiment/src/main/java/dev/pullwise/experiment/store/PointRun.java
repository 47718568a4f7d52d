package dev.pullwise.experiment.store;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.TracedSlot;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.results.Advice;
import dev.pullwise.experiment.results.Crosscheck;
import dev.pullwise.experiment.results.FairRate;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.PeriodicSearch;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Spending;
import dev.pullwise.experiment.results.charted.ChartData;
import dev.pullwise.experiment.results.charted.Timeline;
import dev.pullwise.experiment.results.charted.WholeRunRecorder;
import dev.pullwise.experiment.step.Lines;
import dev.pullwise.files.Json;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The policies of one grid point, run on the same random numbers and set against the first among
 * them.
 */
final class PointRun {
  private final Runner runner;
  private final int index;
  private final @Nullable WholeFile traceFile;
  private final Map<String, Object> varied;
  private final Planner planner;
  private final Scenario scenario;
  private final List<PolicyKind> kinds;
  private final PolicyKind leader;
  private final Tables tables;
  private final boolean charted;
  private final Map<String, ChartData> charts = new HashMap<>();

  PointRun(Runner runner, int index, @Nullable WholeFile traceFile) {
    this.runner = runner;
    this.index = index;
    this.traceFile = traceFile;
    Experiment experiment = runner.experiment();
    varied = experiment.points().get(index).varied();
    planner = experiment.planner(index);
    scenario = planner.scenario();
    List<PolicyKind> asked = experiment.points().get(index).policies(scenario);
    List<PolicyKind> pulling = asked.stream().filter(kind -> !kind.pushes()).toList();
    kinds = runner.engine().canPush() || pulling.isEmpty() ? asked : pulling;
    leader = leader(scenario, asked, kinds);
    tables = new Tables(experiment.survey(), varied);
    charted = index == 0 || experiment.kind() == Experiment.Kind.REPRODUCE;
  }

  /**
   * The first of the scenario's own list leads. Without one, a scenario that learns or pushes is
   * judged as it is, and any other by its optimum.
   */
  private static PolicyKind leader(
      Scenario scenario, List<PolicyKind> asked, List<PolicyKind> kinds) {
    if (kinds.contains(PolicyKind.OWN)) {
      return PolicyKind.OWN;
    }
    PolicyKind own = scenario.policy().kind();
    return !scenario.listedToCompare().isEmpty()
            && scenario.listedToCompare().containsAll(asked)
            && asked.get(0) == scenario.listedToCompare().get(0)
        ? kinds.get(0)
        : Stream.of(
                own == PolicyKind.ADAPTIVE || own.pushes() ? own : PolicyKind.EFFECT_AWARE,
                PolicyKind.EFFECT_AWARE)
            .filter(kinds::contains)
            .findFirst()
            .orElse(kinds.get(0));
  }

  void runAndSave() {
    Plan first = planner.plan(leader);
    if (traceFile != null) {
      traceFile.append(out -> out.write(tables.traceHeader(first)));
    }
    // The reference runs first, since the baselines take their rate from it.
    MeasuredRun reference = run(first, true);
    // The paper's claims are judged on long-run figures, however short the runs are.
    double rate =
        runner.experiment().kind() == Experiment.Kind.REPRODUCE
            ? reference.longRunEvenRate()
            : reference.evenRate();
    List<MeasuredRun> runs = new ArrayList<>();
    for (PolicyKind kind : kinds) {
      if (kind == first.kind()) {
        runs.add(reference);
        runFurtherOwn(runs);
      } else if (!runner.stopRequested().getAsBoolean()) {
        runs.add(
            run(
                FairRate.plan(
                    planner,
                    kind,
                    reference,
                    rate,
                    runner.engine().emulatesSources(),
                    runner.stopRequested()),
                kind == PolicyKind.PERIODIC
                    || kind == PolicyKind.ADAPTIVE
                    || kind.pushes()
                    || scenario.listedToCompare().contains(kind)));
      }
    }
    MeasuredRun checked = crosschecked(reference, runs);
    runs.set(runs.indexOf(reference), checked);
    compareAndSave(checked, runs);
  }

  private MeasuredRun crosschecked(MeasuredRun reference, List<MeasuredRun> runs) {
    boolean checks =
        runner.experiment().kind().isCrosschecked()
            && runner.engine().emulatesSources()
            && runs.stream().allMatch(run -> run.keptTime() && !run.isPartial());
    return checks
        ? new Crosscheck(planner, reference.plan(), runs, runner.stopRequested())
            .warning()
            .map(reference::warning)
            .orElse(reference)
        : reference;
  }

  private void compareAndSave(MeasuredRun reference, List<MeasuredRun> runs) {
    Map<NamedMeasure, Double> bound = planner.bound();
    save(
        runs,
        runs.stream()
            .map(
                run ->
                    run.result(
                        varied,
                        run.equals(reference)
                            ? againstTheTimer(reference, runs)
                            : new RunResult.Comparison(
                                reference.gainOver(run), null, null, run.leadOverPull(runs)),
                        bound,
                        spending(run, reference)))
            .toList());
  }

  private void runFurtherOwn(List<MeasuredRun> runs) {
    try {
      for (Plan plan : planner.furtherOwn()) {
        if (!runner.stopRequested().getAsBoolean()) {
          runs.add(run(plan, true));
        }
      }
    } catch (Lines.Closed beforeItsFirstStep) {
      // The runs so far are saved as partial results.
    }
  }

  private static Spending spending(MeasuredRun run, MeasuredRun reference) {
    return FairRate.follows(run.plan().kind(), reference)
        ? Spending.of(run).matchedTo(Spending.of(reference))
        : Spending.of(run);
  }

  private RunResult.Comparison againstTheTimer(MeasuredRun reference, List<MeasuredRun> runs) {
    if (runner.experiment().kind() != Experiment.Kind.COMPARE
        || reference.plan().kind() == PolicyKind.PERIODIC
        || !reference.keptTime()
        || runner.stopRequested().getAsBoolean()) {
      return new RunResult.Comparison(null, null, null, reference.leadOverPull(runs));
    }
    return new RunResult.Comparison(
        null,
        runner.engine().emulatesSources()
                && !(reference.plan().decision() instanceof Decision.Timer)
            ? PeriodicSearch.match(planner, reference, runner.stopRequested())
            : null,
        runs.stream()
            .filter(run -> run.plan().kind() == PolicyKind.PERIODIC)
            .findFirst()
            .map(timer -> Advice.of(reference, timer))
            .orElse(null),
        reference.leadOverPull(runs));
  }

  /** With {@code recorded}, the report may draw the whole of it. */
  private MeasuredRun run(Plan plan, boolean recorded) {
    int recordedLinks = charted && recorded ? WholeRunRecorder.linksOf(scenario) : 0;
    Job.Traced traced =
        traceFile != null
            ? new Job.Traced(
                scenario.replications() * scenario.roster().sensors(), scenario.slots())
            : recordedLinks > 0
                ? new Job.Traced(recordedLinks, scenario.slots())
                : new Job.Traced(
                    1, Math.min(scenario.slots(), charted ? Timeline.SEARCHED_SLOTS : 1));
    var timeline = new Timeline(plan);
    var wholeRun = new WholeRunRecorder(plan);
    Consumer<TracedSlot> watchers = recordedLinks > 0 ? timeline.andThen(wholeRun) : timeline;
    Engine engine = runner.engine();
    runner.live().startRun(plan, varied);
    Engine.Outcome outcome =
        engine.run(
            plan.job(traced, scenario.measuresTruth() && engine.tellsTruth()),
            new Engine.Observer(
                runner.live()::progress,
                traceFile == null ? watchers : watchers.andThen(tables.traceTo(traceFile, plan))));

    var run = new MeasuredRun(plan, outcome, engine.emulatesSources());
    runner.live().endRun(run);
    if (charted) {
      charts.put(plan.name(), ChartData.of(run, timeline.stretch(), wholeRun.wholeRun()));
    }
    return run;
  }

  private void save(List<MeasuredRun> runs, List<RunResult> results) {

    if (traceFile != null) {
      traceFile.commit();
    }
    FinishedPoint.save(
        runner.experiment(),
        runner.folder(),
        index,
        runs,
        new SavedPoint(
            Json.FORMAT,
            runs.size() < kinds.size() + planner.furtherOwn().size()
                || runs.stream().anyMatch(MeasuredRun::isPartial),
            results,
            runs.stream()
                .map(run -> charts.get(run.plan().name()))
                .filter(Objects::nonNull)
                .toList()));
  }
}
