package dev.pullwise.experiment.engine;

import dev.pullwise.experiment.plan.Job;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Counters;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.metrics.ScoreMetrics;
import dev.pullwise.node.metrics.TruthMetrics;
import dev.pullwise.sensing.device.Outcome;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** Calls the three roles in a loop, with no sockets. */
public final class InProcessEngine implements Engine {
  private final ExecutorService threads = Executors.newWorkStealingPool();
  private final BooleanSupplier stopRequested;
  private final InProcessRun.Meters meters;

  /** Keeps the model's counts in {@code metrics}, as the agents would in theirs. */
  public InProcessEngine(Metrics metrics, BooleanSupplier stopRequested) {
    this.stopRequested = stopRequested;
    meters =
        new InProcessRun.Meters(
            new Counters(metrics, Count.ofTheModel()),
            new ScoreMetrics(metrics),
            new TruthMetrics(metrics));
  }

  @Override
  public Outcome run(Job job, Observer observer) {
    meters.counters().startRun();
    meters.scores().startRun();
    meters.truth().startRun(job.scenario().measures());
    return new InProcessRun(job, InProcessRun.split(job), observer, meters, threads)
        .toTheEnd(stopRequested);
  }

  @Override
  public List<Member> members() {
    return List.of();
  }

  @Override
  public boolean emulatesSources() {
    return true;
  }

  @Override
  public boolean tellsTruth() {
    return true;
  }

  @Override
  public boolean canPush() {
    return true;
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
