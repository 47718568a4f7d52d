package dev.pullwise.experiment.results;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.engine.Counts;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.plan.Varied;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Metrics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The state of an experiment under way, for whoever watches it from another thread. */
public final class LiveState {
  private static final int MOST_SAMPLES = 400;

  /** The current run so far. Means are over all its slots and replications. */
  public record Sample(
      int slot,
      long paid,
      long acks,
      double queriesAllowed,
      Map<Measure, Double> means,
      double dropRate) {
    public double mean(Measure measure) {
      return means.getOrDefault(measure, Double.NaN);
    }
  }

  /**
   * A copy of the state.
   *
   * @param ending how the experiment ended; empty while it runs
   * @param done the share of all runs' slots
   */
  public record View(
      String run,
      boolean pushes,
      int runsDone,
      int runs,
      int slots,
      double done,
      Map<Measure, Double> predicted,
      List<Sample> samples,
      List<Engine.Member> members,
      String ending) {}

  private final int runs;
  private final List<Sample> samples = new ArrayList<>();
  private @Nullable Engine engine;
  private @Nullable Plan plan;
  private Map<Measure, Double> predicted = Map.of();
  private String run = "";
  private String ending = "";
  private boolean active;
  private int runsDone;

  public LiveState(int runs, Metrics metrics) {
    this.runs = runs;
    metrics.add(
        "pullwise_progress_ratio",
        "The share of the command's runs that is done.",
        () -> view().done());
    metrics.add(
        "pullwise_run_active",
        "1 while slots should be ticking, else 0.",
        () -> isActive() ? 1 : 0);
    metrics.add(
        "pullwise_runs_completed_total",
        "Runs that have ended, one for each policy and grid point.",
        () -> view().runsDone());
  }

  public synchronized void watch(Engine running) {
    engine = running;
  }

  public synchronized void end(String how) {
    ending = how;
    active = false;
  }

  public synchronized View view() {
    int slots = plan == null ? 1 : plan.scenario().slots();
    double current =
        samples.isEmpty() ? 0 : (double) samples.get(samples.size() - 1).slot() / slots;
    double done = runs == 0 ? 1 : plan == null ? 0 : (runsDone - (active ? 0 : 1) + current) / runs;
    return new View(
        run,
        plan != null && plan.kind().pushes(),
        runsDone,
        runs,
        slots,
        Math.max(0, done),
        predicted,
        List.copyOf(samples),
        engine == null ? List.of() : engine.members(),
        ending);
  }

  public synchronized void startRun(Plan next, Map<String, Object> varied) {
    plan = next;
    predicted =
        next.predicts() && requireNonNull(engine).emulatesSources() ? next.planned() : Map.of();
    run = next.kind() + (varied.isEmpty() ? "" : " at " + Varied.label(varied));
    samples.clear();
    active = true;
  }

  public synchronized void endRun() {
    runsDone++;
    active = false;
  }

  public synchronized void progress(Engine.Progress progress) {
    Counts counts = progress.counts();
    if (plan == null || counts.get(Count.SLOTS) == 0) {
      return;
    }
    predicted = counts.get(Count.OVERRUNS) > 0 ? Map.of() : predicted;
    // The newest sample always stands last, and stays only once it is far enough from the one
    // before.
    int size = samples.size();
    if (size > 1
        && samples.get(size - 1).slot() - samples.get(size - 2).slot()
            <= plan.scenario().slots() / MOST_SAMPLES) {
      samples.remove(size - 1);
    }
    samples.add(
        new Sample(
            progress.slot(),
            counts.paid(),
            counts.get(Count.ACKS_SENT),
            counts.get(Count.SLOTS)
                * plan.scenario().evenRate()
                * plan.scenario().roster().links()
                / plan.scenario().roster().sensors(),
            progress.means(),
            (double) counts.get(Count.UPDATES_DROPPED) / counts.get(Count.UPDATES_CARRIED)));
  }

  private synchronized boolean isActive() {
    return active;
  }
}
