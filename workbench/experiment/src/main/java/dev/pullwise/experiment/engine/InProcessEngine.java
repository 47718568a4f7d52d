package dev.pullwise.experiment.engine;

import dev.pullwise.experiment.plan.Job;
import dev.pullwise.model.link.SlotLoop;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.Spread;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Counters;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.metrics.ScoreMetrics;
import dev.pullwise.node.metrics.TruthMetrics;
import dev.pullwise.sensing.device.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  /** A run that has ended, with the spread of each of its errors over all links and slots. */
  public record Detailed(Outcome outcome, Map<NamedMeasure, Spread> spreads) {}

  @Override
  public Outcome run(Job job, Observer observer) {
    return run(job, InProcessRun.split(job), observer);
  }

  public Detailed runWithSpreads(Job job, Observer observer) {
    List<SlotLoop> loops = InProcessRun.split(job);
    List<Map<NamedMeasure, Spread>> parts =
        loops.stream().map(loop -> loop.channel().keepSpreads()).toList();
    Outcome outcome = run(job, loops, observer);
    Map<NamedMeasure, Spread> spreads = new LinkedHashMap<>();
    parts.forEach(
        part ->
            part.forEach(
                (measure, spread) ->
                    spreads.computeIfAbsent(measure, unused -> new Spread()).addAll(spread)));
    return new Detailed(outcome, spreads);
  }

  private Outcome run(Job job, List<SlotLoop> loops, Observer observer) {
    meters.counters().startRun();
    meters.scores().startRun();
    meters.truth().startRun(job.scenario().measures());
    return new InProcessRun(job, loops, observer, meters, threads).toTheEnd(stopRequested);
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
