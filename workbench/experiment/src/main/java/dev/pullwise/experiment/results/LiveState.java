package dev.pullwise.experiment.results;

import dev.pullwise.experiment.engine.Counts;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.plan.Varied;
import dev.pullwise.model.Prediction;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Metrics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of an experiment under way, for whoever watches it from another thread. */
public final class LiveState {
  private static final int MOST_SAMPLES = 400;

  /** The current run so far. Means are over all its slots and replications. */
  public record Sample(
      int slot, long queries, double queriesAllowed, double goe, double age, double dropRate) {}

  /**
   * A copy of the state.
   *
   * @param ending how the experiment ended; empty while it runs
   * @param done the share of all runs' slots
   */
  public record View(
      String run,
      int runsDone,
      int runs,
      int slots,
      double done,
      @Nullable Prediction predicted,
      List<Sample> samples,
      List<Engine.Member> members,
      String ending) {}

  private final int runs;
  private final List<Sample> samples = new ArrayList<>();
  private Supplier<List<Engine.Member>> members = List::of;
  private @Nullable Plan plan;
  private String run = "";
  private String ending = "";
  private boolean active;
  private int runsDone;

  public LiveState(int runs, Metrics metrics) {
    this.runs = runs;
    metrics.gauge(
        "pullwise.progress.ratio",
        "The share of the command's runs that is done.",
        () -> view().done());
    metrics.gauge(
        "pullwise.run.active",
        "1 while slots should be ticking, else 0.",
        () -> isActive() ? 1 : 0);
    metrics.counter(
        "pullwise.runs.completed",
        "Runs that have ended, one for each policy and grid point.",
        () -> view().runsDone());
  }

  public synchronized void watch(Engine engine) {
    members = engine::members;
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
        runsDone,
        runs,
        slots,
        Math.max(0, done),
        plan == null ? null : plan.predicted(),
        List.copyOf(samples),
        members.get(),
        ending);
  }

  public synchronized void startRun(Plan next, Map<String, Object> varied) {
    plan = next;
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
    double linkSlots = (double) counts.get(Count.SLOTS);
    if (plan == null || linkSlots == 0) {
      return;
    }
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
            counts.get(Count.QUERIES_SENT),
            linkSlots * plan.scenario().budget().queryRate(),
            progress.goeSum() / linkSlots,
            progress.ageSum() / linkSlots,
            (double) counts.get(Count.UPDATES_DROPPED) / counts.get(Count.UPDATES_CARRIED)));
  }

  private synchronized boolean isActive() {
    return active;
  }
}
