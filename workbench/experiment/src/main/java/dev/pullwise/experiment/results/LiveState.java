package dev.pullwise.experiment.results;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.engine.Counts;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.grid.Varied;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.Count;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The state of an experiment under way, for whoever watches it from another thread. */
public final class LiveState {
  private static final int MOST_SAMPLES = 400;
  private static final int MOST_FINISHED = 200;

  /** The current run so far. Means are over all its slots and replications. */
  public record Sample(
      int slot,
      long paid,
      long acks,
      long droppedTowardSensors,
      double queriesAllowed,
      Map<NamedMeasure, Double> means,
      double dropRate) {
    public double mean(NamedMeasure measure) {
      return means.getOrDefault(measure, Double.NaN);
    }
  }

  /**
   * A copy of the state.
   *
   * @param ending how the experiment ended; empty while it runs
   * @param done the share of all runs' slots
   * @param overdueSeconds how late the tick is
   * @param finished the latest runs that have ended, oldest first
   */
  public record View(
      String run,
      boolean pushes,
      int runsDone,
      int runs,
      int slots,
      double done,
      double overdueSeconds,
      Map<NamedMeasure, Double> predicted,
      List<Sample> samples,
      List<FinishedRun> finished,
      List<Engine.Member> members,
      String ending) {}

  private final int runs;
  private final List<Sample> samples = new ArrayList<>();
  private final List<FinishedRun> finished = new ArrayList<>();
  private @Nullable Engine engine;
  private @Nullable Plan plan;
  private Map<NamedMeasure, Double> predicted = Map.of();
  private String run = "";
  private String ending = "";
  private String point = "";
  private boolean active;
  private boolean failed;
  private int lastSlot;
  private long lastSlotNanos;
  private int runsDone;

  public LiveState(int runs) {
    this.runs = runs;
  }

  public synchronized void watch(Engine running) {
    engine = running;
  }

  public synchronized void end(String how) {
    ending = how;
    active = false;
  }

  public synchronized void fail(String why) {
    failed = true;
    end("The run has failed. " + why);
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
        overdueSeconds(),
        predicted,
        List.copyOf(samples),
        List.copyOf(finished),
        engine == null ? List.of() : engine.members(),
        ending);
  }

  public synchronized void startRun(Plan next, Map<String, Object> varied) {
    plan = next;
    predicted =
        next.predicts() && requireNonNull(engine).emulatesSources() ? next.planned() : Map.of();
    point = label(varied);
    run = next.kind() + (point.isEmpty() ? "" : " at " + point);
    lastSlot = 0;
    lastSlotNanos = System.nanoTime();
    samples.clear();
    active = true;
  }

  public synchronized void endRun(MeasuredRun ended) {
    keep(FinishedRun.of(ended, point));
    runsDone++;
    active = false;
  }

  /** Adds the results of a point that an earlier command ran. */
  public synchronized void recall(List<RunResult> saved, Map<String, Object> varied) {
    saved.forEach(result -> keep(FinishedRun.of(result, label(varied))));
  }

  private static String label(Map<String, Object> varied) {
    return varied.isEmpty() ? "" : Varied.label(varied);
  }

  private void keep(FinishedRun last) {
    finished.removeIf(
        earlier -> earlier.policy().equals(last.policy()) && earlier.point().equals(last.point()));
    finished.add(last);
    if (finished.size() > MOST_FINISHED) {
      finished.remove(0);
    }
  }

  public synchronized void progress(Engine.Progress progress) {
    if (progress.slot() != lastSlot) {
      lastSlot = progress.slot();
      lastSlotNanos = System.nanoTime();
    }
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
            counts.get(Count.QUERIES_DROPPED) + counts.get(Count.ACKS_DROPPED),
            counts.get(Count.SLOTS)
                * (plan.scenario().costsVary() ? Double.NaN : plan.scenario().evenRate())
                * plan.scenario().roster().links()
                / plan.scenario().roster().sensors(),
            progress.means(),
            (double) counts.get(Count.UPDATES_DROPPED) / counts.get(Count.UPDATES_CARRIED)));
  }

  /** The labels of the run that should be ticking. */
  synchronized Optional<Map<String, String>> underWay() {
    return active && plan != null
        ? Optional.of(FinishedRun.labels(plan.name(), point))
        : Optional.empty();
  }

  synchronized boolean hasFailed() {
    return failed;
  }

  synchronized double overdueSeconds() {
    return active && plan != null
        ? Math.max(0, System.nanoTime() - lastSlotNanos - plan.scenario().slotDuration().toNanos())
            / 1e9
        : 0;
  }
}
