package dev.pullwise.experiment.store;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.plan.GridPoint;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.plan.Planner;
import dev.pullwise.experiment.plan.Varied;
import dev.pullwise.experiment.results.ChartData;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.PeriodicSearch;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Tracer;
import dev.pullwise.files.Csv;
import dev.pullwise.files.Json;
import dev.pullwise.files.WholeFile;
import dev.pullwise.scenario.PolicyKind;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs an experiment's points on one engine, and saves each as it ends. */
public record Runner(
    Experiment experiment,
    RunFolder folder,
    Engine engine,
    LiveState live,
    boolean trace,
    BooleanSupplier stopRequested) {
  public void run(List<Integer> indices) {
    for (int index : indices) {
      if (!stopRequested.getAsBoolean()) {
        try (WholeFile traceFile =
            trace ? new WholeFile(folder.pointFile(index, RunFolder.TRACE)) : null) {
          runPoint(index, traceFile);
        }
      }
    }
  }

  private void runPoint(int index, @Nullable WholeFile traceFile) {
    GridPoint point = experiment.points().get(index);
    Planner planner = point.planner();
    List<PolicyKind> kinds = point.policies(planner.scenario());
    String header =
        Csv.cells(Stream.concat(Stream.of("policy"), point.varied().keySet().stream()).toList());
    if (traceFile != null) {
      traceFile.append(out -> out.write(header + "," + Tracer.COLUMNS + "\n"));
    }
    // The reference runs first, since the baselines take their rate from it.
    MeasuredRun reference =
        runOne(
            planner.plan(
                kinds.contains(PolicyKind.EFFECT_AWARE) ? PolicyKind.EFFECT_AWARE : kinds.get(0)),
            point,
            traceFile);
    List<MeasuredRun> runs = new ArrayList<>();
    for (PolicyKind kind : kinds) {
      if (kind == reference.plan.kind()) {
        runs.add(reference);
      } else if (!stopRequested.getAsBoolean()) {
        runs.add(runOne(planAgainst(reference, planner, kind), point, traceFile));
      }
    }
    boolean matchable =
        experiment.kind() == Experiment.Kind.COMPARE
            && reference.outcome.emulatedSource()
            && reference.plan.kind() != PolicyKind.PERIODIC
            && !stopRequested.getAsBoolean();
    RunResult.PeriodicMatch match =
        matchable ? PeriodicSearch.match(planner, reference, stopRequested) : null;
    if (traceFile != null) {
      traceFile.commit();
    }
    WholeFile.write(
        folder.pointFile(index, RunFolder.REPLICATIONS),
        out -> {
          out.write(header + "," + MeasuredRun.COLUMNS + "\n");
          for (MeasuredRun run : runs) {
            run.writeRows(out, runCells(run.plan, point));
          }
        });
    boolean detailed = index == 0 || experiment.kind() == Experiment.Kind.REPRODUCE;
    folder.save(
        index,
        new SavedPoint(
            Json.FORMAT,
            runs.size() < kinds.size() || runs.stream().anyMatch(MeasuredRun::isPartial),
            runs.stream()
                .map(
                    run ->
                        run.result(point.varied(), reference, run.equals(reference) ? match : null))
                .toList(),
            detailed ? runs.stream().map(MeasuredRun::details).toList() : List.of()));
  }

  /** Gives a baseline the reference's query rate, so that gains are at equal message counts. */
  private static Plan planAgainst(MeasuredRun reference, Planner planner, PolicyKind kind) {
    Scenario scenario = planner.scenario();
    boolean follows =
        kind.isBaseline()
            && scenario.policy().rate() == null
            && !scenario.hard()
            && !reference.plan.kind().isBaseline();
    return follows ? planner.atRate(kind, reference.queryRate()) : planner.plan(kind);
  }

  private MeasuredRun runOne(Plan plan, GridPoint point, @Nullable WholeFile traceFile) {
    Scenario scenario = plan.scenario();
    var traced =
        traceFile != null
            ? new Job.Traced(scenario.replications(), scenario.slots())
            : new Job.Traced(1, Math.min(scenario.slots(), ChartData.TIMELINE_SLOTS));
    Job job = plan.job(traced, scenario.slotDuration(), scenario.hard());
    var tracer = new Tracer(job, scenario.source().values(), traceFile, runCells(plan, point));
    live.startRun(plan, point.varied());
    Engine.Outcome outcome = engine.run(job, new Engine.Observer(live::progress, tracer));
    live.endRun();
    return new MeasuredRun(plan, outcome, tracer.timeline);
  }

  private static String runCells(Plan plan, GridPoint point) {
    return Csv.cells(
        Stream.concat(
                Stream.of(plan.kind().toString()),
                point.varied().values().stream().map(Varied::text))
            .toList());
  }
}
