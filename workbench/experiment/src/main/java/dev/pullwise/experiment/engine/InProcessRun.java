package dev.pullwise.experiment.engine;

import dev.pullwise.actuation.ActuationResult;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.experiment.plan.Outside;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.model.link.SlotLoop;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.SlotClock;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Counters;
import dev.pullwise.node.metrics.ScoreMetrics;
import dev.pullwise.node.metrics.TruthMetrics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * One job without sockets. Replications don't touch each other, so they run in groups that fit a
 * core's cache, on all cores, for a stretch of slots at a time.
 */
final class InProcessRun {
  private static final int LINKS_PER_LOOP = 256;
  private static final long STRETCH_NANOS = 100_000_000;

  /** What the agents would publish, each in its own process. */
  record Meters(Counters counters, ScoreMetrics scores, TruthMetrics truth) {}

  private final Job job;
  private final Engine.Observer observer;
  private final Meters meters;
  private final Executor threads;
  private final List<SlotLoop> loops;
  private final TraceRow row;
  private final SlotClock clock;
  private final boolean byTheClock;
  private long lastNanos;
  private long overruns;
  private int slot;

  InProcessRun(
      Job job, List<SlotLoop> loops, Engine.Observer observer, Meters meters, Executor threads) {
    this.job = job;
    this.loops = loops;
    this.observer = observer;
    this.meters = meters;
    this.threads = threads;
    row = new TraceRow(job.traced().links());
    clock = new SlotClock(job.plan().slotDuration());
    byTheClock = !job.plan().slotDuration().isZero();
  }

  /** Joins the roles of each share of the replications. */
  static List<SlotLoop> split(Job job) {
    long all = job.replications();
    int cores = Runtime.getRuntime().availableProcessors();
    int count =
        job.traced().links() > job.roster().sensors()
                || !job.plan().slotDuration().isZero()
                || job.plan().orders().schedule() instanceof Outside
            ? 1
            : (int)
                Math.min(all, cores * ((job.links() - 1L) / ((long) cores * LINKS_PER_LOOP) + 1));
    return job.joinInShares(count);
  }

  Engine.Outcome toTheEnd(BooleanSupplier stopRequested) {
    long startNanos = System.nanoTime();
    clock.makeDue(1, startNanos);
    long stretch = 1;
    while (true) {
      long before = System.nanoTime();
      try {
        if (byTheClock) {
          keepTime(before + STRETCH_NANOS);
        } else {
          advance((int) Math.min(stretch, job.slots() - slot));
          stretch *= lastNanos - before < STRETCH_NANOS / 4 ? 4 : 1;
        }
      } catch (Outside.Stopped stopped) {
        slot = stopped.slots();
        lastNanos = System.nanoTime();
      }
      Tally tally = Tally.join(loops.stream().map(loop -> loop.actuation().tally()).toList());
      Map<String, double[]> refereed = new LinkedHashMap<>();
      loops
          .get(0)
          .channel()
          .refereed()
          .keySet()
          .forEach(
              name ->
                  refereed.put(
                      name,
                      loops.stream()
                          .flatMapToDouble(
                              loop -> Arrays.stream(loop.channel().refereed().get(name)))
                          .toArray()));
      boolean ended = slot == job.slots() || stopRequested.getAsBoolean();
      if (ended) {
        loops.forEach(SlotLoop::finish);
      }
      Counts counts = publish(tally, refereed);
      if (ended) {
        counts.audit();
        return new Engine.Outcome(
            slot,
            counts,
            bySensor(tally),
            new ActuationResult(
                tally,
                (lastNanos - startNanos) / 1e9,
                clock.meanJitterSeconds(),
                clock.mostJitterSeconds()),
            refereed);
      }
    }
  }

  private void keepTime(long untilNanos) {
    for (long now = System.nanoTime();
        slot == 0 || (slot < job.slots() && now - untilNanos < 0);
        now = System.nanoTime()) {
      long early = clock.nanosUntil(slot + 1L, now);
      if (early > 0) {
        LockSupport.parkNanos(Math.min(early, untilNanos - now));
      } else {
        clock.opens(slot + 1L, now);
        advance(1);
        overruns += clock.nanosUntil(slot + 1L, lastNanos) < 0 ? 1 : 0;
      }
    }
  }

  /** This thread traces the first group, and then takes its turn at the rest like any other. */
  private void advance(int slots) {
    int traced = Math.max(0, Math.min(slots, job.traced().slots() - slot));
    var next = new AtomicInteger(1);
    Runnable work =
        () -> {
          for (int loop = next.getAndIncrement();
              loop < loops.size();
              loop = next.getAndIncrement()) {
            loops.get(loop).runSlots(slots);
          }
        };
    List<CompletableFuture<Void>> helpers =
        IntStream.range(1, Math.min(loops.size(), Runtime.getRuntime().availableProcessors()))
            .mapToObj(helper -> CompletableFuture.runAsync(work, threads))
            .toList();
    SlotLoop first = loops.get(0);
    for (int step = 1; step <= traced; step++) {
      first.runSlots(1);
      trace(first, slot + step);
    }
    first.runSlots(slots - traced);
    work.run();
    helpers.forEach(CompletableFuture::join);
    slot += slots;
    lastNanos = System.nanoTime();
  }

  private void trace(SlotLoop roles, int tracedSlot) {
    for (int link = 0; link < job.traced().links(); link++) {
      roles.sensing().trace(link, row);
      roles.channel().trace(link, row);
      roles.actuation().trace(link, row);
      roles.channel().traceReadings(link, row::acceptReading);
      observer.traced().accept(row.end(tracedSlot, link));
    }
  }

  private Counts publish(Tally tally, Map<String, double[]> refereed) {
    var counts = new Counts();
    counts.add(Count.SLOTS, (long) slot * tally.links());
    counts.add(Count.TICKS, slot);
    counts.add(Count.OVERRUNS, overruns);
    traffic()
        .forEach(role -> role.forEachTotal((flow, total) -> counts.add(Count.of(flow), total)));
    Count.ofTheModel().forEach(count -> meters.counters().raiseTo(count, counts.get(count)));
    Map<NamedMeasure, Double> totals =
        new LinkedHashMap<>(
            meters.scores().publish(tally, job.roster(), job.plan().orders(), slot));
    totals.putAll(meters.truth().publish(refereed, job.roster(), slot - job.scenario().warmUp()));
    observer.progress().accept(new Engine.Progress(slot, counts, Engine.means(job, slot, totals)));
    return counts;
  }

  private List<Counts> bySensor(Tally tally) {
    Map<String, double[]> counted = new HashMap<>();
    for (Traffic role : traffic()) {
      role.bySensor()
          .forEach(
              (name, more) -> {
                double[] sums = counted.computeIfAbsent(name, unused -> new double[more.length]);
                Arrays.setAll(sums, sensor -> sums[sensor] + more[sensor]);
              });
    }
    return Counts.bySensor(job, tally, counted);
  }

  private List<Traffic> traffic() {
    return loops.stream().flatMap(loop -> loop.traffic().stream()).toList();
  }
}
