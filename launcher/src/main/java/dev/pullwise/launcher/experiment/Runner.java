package dev.pullwise.launcher.experiment;

import dev.pullwise.launcher.engine.Engine;
import dev.pullwise.launcher.engine.Job;
import dev.pullwise.launcher.files.Csv;
import dev.pullwise.launcher.files.Json;
import dev.pullwise.launcher.files.WholeFile;
import dev.pullwise.launcher.scenario.PolicyKind;
import dev.pullwise.launcher.scenario.Scenario;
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
    Live live,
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
    Point point = experiment.points().get(index);
    Planner planner = point.planner();
    List<PolicyKind> kinds = point.policies(planner.scenario());
    String header =
        Csv.cells(Stream.concat(Stream.of("policy"), point.varied().keySet().stream()).toList());
    if (traceFile != null) {
      traceFile.append(out -> out.write(header + "," + Tracer.COLUMNS + "\n"));
    }
    // The reference runs first, since the baselines take their rate from it.
    Finished reference =
        runOne(
            planner.plan(
                kinds.contains(PolicyKind.EFFECT_AWARE) ? PolicyKind.EFFECT_AWARE : kinds.get(0)),
            point,
            traceFile);
    List<Finished> runs = new ArrayList<>();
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
          out.write(header + "," + Finished.COLUMNS + "\n");
          for (Finished run : runs) {
            run.writeRows(out, runCells(run.plan, point));
          }
        });
    boolean detailed = index == 0 || experiment.kind() == Experiment.Kind.REPRODUCE;
    folder.save(
        index,
        new SavedPoint(
            Json.FORMAT,
            runs.size() < kinds.size() || runs.stream().anyMatch(Finished::isPartial),
            runs.stream()
                .map(
                    run ->
                        run.result(point.varied(), reference, run.equals(reference) ? match : null))
                .toList(),
            detailed ? runs.stream().map(Finished::details).toList() : List.of()));
  }

  /** Gives a baseline the reference's query rate, so that gains are at equal message counts. */
  private static Plan planAgainst(Finished reference, Planner planner, PolicyKind kind) {
    Scenario scenario = planner.scenario();
    boolean follows =
        kind.isBaseline()
            && scenario.policy().rate() == null
            && !scenario.hard()
            && !reference.plan.kind().isBaseline();
    return follows ? planner.atRate(kind, reference.queryRate()) : planner.plan(kind);
  }

  private Finished runOne(Plan plan, Point point, @Nullable WholeFile traceFile) {
    Scenario scenario = plan.scenario();
    var traced =
        traceFile != null
            ? new Job.Traced(scenario.replications(), scenario.slots())
            : new Job.Traced(1, Math.min(scenario.slots(), Details.TIMELINE_SLOTS));
    Job job = plan.job(traced, scenario.slotDuration(), scenario.hard());
    var tracer = new Tracer(job, scenario.source().values(), traceFile, runCells(plan, point));
    live.startRun(plan, point.varied());
    Engine.Outcome outcome = engine.run(job, new Engine.Observer(live::progress, tracer));
    live.endRun();
    return new Finished(plan, outcome, tracer.timeline);
  }

  private static String runCells(Plan plan, Point point) {
    return Csv.cells(
        Stream.concat(
                Stream.of(plan.kind().toString()),
                point.varied().values().stream().map(RunResult::text))
            .toList());
  }
}
