package dev.pullwise.experiment.engine;

import dev.pullwise.actuation.ActuationResult;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.model.link.JoinedRoles;
import dev.pullwise.model.link.Tally;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Counters;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.metrics.ScoreMetrics;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Observer;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Calls the three roles in a loop, with no sockets. Links don't touch each other, so they run in
 * groups that fit a core's cache, on all cores, for a stretch of slots at a time.
 */
public final class InProcessEngine implements Engine {
  private static final int GROUP_LINKS = 256;
  private static final long STRETCH_NANOS = 100_000_000;

  private final ExecutorService threads = Executors.newWorkStealingPool();
  private final BooleanSupplier stopRequested;
  private final Counters counters;
  private final ScoreMetrics scores;

  /** Keeps the model's counts in {@code metrics}, as the agents would in theirs. */
  public InProcessEngine(Metrics metrics, BooleanSupplier stopRequested) {
    this.stopRequested = stopRequested;
    counters = new Counters(metrics, Count.ofTheModel());
    scores = new ScoreMetrics(metrics);
  }

  @Override
  public Outcome run(Job job, Observer observer) {
    counters.startRun();
    scores.startRun();
    return new Run(job, observer).toTheEnd();
  }

  @Override
  public List<Member> members() {
    return List.of();
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private final class Run {
    private final Job job;
    private final Observer observer;
    private final List<JoinedRoles> groups;
    private final DoubleSummaryStatistics jitter = new DoubleSummaryStatistics();
    private final long slotNanos;
    private final long startNanos;
    private long lastNanos;
    private long overruns;
    private int slot;

    Run(Job job, Observer observer) {
      this.job = job;
      this.observer = observer;
      slotNanos = job.plan().slotDuration().toNanos();
      long links = job.replications();
      int cores = Runtime.getRuntime().availableProcessors();
      int count =
          job.traced().links() > 1 || slotNanos > 0
              ? 1
              : (int) Math.min(links, cores * ((links - 1) / ((long) cores * GROUP_LINKS) + 1));
      groups =
          IntStream.range(0, count)
              .mapToObj(
                  group ->
                      job.join(
                          (int) (links * group / count),
                          (int) (links * (group + 1) / count - links * group / count)))
              .toList();
      startNanos = System.nanoTime();
    }

    Outcome toTheEnd() {
      long stretch = 1;
      while (true) {
        long before = System.nanoTime();
        if (slotNanos > 0) {
          keepPace(before + STRETCH_NANOS);
        } else {
          advance((int) Math.min(stretch, job.slots() - slot));
          stretch *= lastNanos - before < STRETCH_NANOS / 4 ? 4 : 1;
        }
        Tally tally = Tally.join(groups.stream().map(group -> group.actuation().tally()).toList());
        boolean ended = slot == job.slots() || stopRequested.getAsBoolean();
        Counts counts = publish(tally, ended);
        if (ended) {
          counts.audit();
          return new Outcome(
              slot,
              counts,
              new ActuationResult(
                  tally,
                  (lastNanos - startNanos) / 1e9,
                  jitter.getAverage(),
                  Math.max(0, jitter.getMax())),
              true);
        }
      }
    }

    private void keepPace(long untilNanos) {
      for (long now = System.nanoTime();
          slot == 0 || (slot < job.slots() && now - untilNanos < 0);
          now = System.nanoTime()) {
        long sinceDue = now - startNanos - slot * slotNanos;
        if (sinceDue < 0) {
          LockSupport.parkNanos(Math.min(-sinceDue, untilNanos - now));
        } else {
          jitter.accept(sinceDue / 1e9);
          advance(1);
          overruns += lastNanos - now + sinceDue > slotNanos ? 1 : 0;
        }
      }
    }

    private void advance(int slots) {
      int traced = Math.max(0, Math.min(slots, job.traced().slots() - slot));
      List<CompletableFuture<Void>> others =
          groups.stream()
              .skip(1)
              .map(group -> CompletableFuture.runAsync(() -> group.runSlots(slots), threads))
              .toList();
      JoinedRoles first = groups.get(0);
      for (int step = 1; step <= traced; step++) {
        first.runSlots(1);
        trace(first, slot + step);
      }
      CompletableFuture.runAsync(
              () -> first.runSlots(slots - traced), others.isEmpty() ? Runnable::run : threads)
          .join();
      others.forEach(CompletableFuture::join);
      slot += slots;
      lastNanos = System.nanoTime();
    }

    private void trace(JoinedRoles roles, int tracedSlot) {
      Queue<Integer> cells = new ArrayDeque<>();
      for (int link = 0; link < job.traced().links(); link++) {
        roles.sensing().trace(link, cells::add);
        roles.channel().trace(link, cells::add);
        roles.actuation().trace(link, cells::add);
        observer
            .traced()
            .accept(TracedSlot.of(tracedSlot, link, cells::remove, cells::remove, cells::remove));
      }
    }

    private Counts publish(Tally tally, boolean ended) {
      var counts = new Counts();
      counts.add(Count.SLOTS, (long) slot * tally.links());
      counts.add(Count.TICKS, slot);
      counts.add(Count.OVERRUNS, overruns);
      // One call stands for a query's whole way there and its update's way to the channel.
      long queries = tally.queriesTotal();
      Stream.of(
              Count.QUERIES_SENT,
              Count.QUERIES_FORWARDED,
              Count.QUERIES_RECEIVED,
              Count.UPDATES_SENT,
              Count.UPDATES_CARRIED)
          .forEach(count -> counts.add(count, queries));
      long delivered = Arrays.stream(tally.delivered).asLongStream().sum();
      counts.add(Count.UPDATES_FORWARDED, delivered);
      counts.add(Count.UPDATES_DELIVERED, delivered);
      for (JoinedRoles group : groups) {
        counts.add(Count.UPDATES_DROPPED, group.channel().dropped());
        counts.add(Count.UPDATES_LEFT_IN_FLIGHT, ended ? group.channel().inFlight() : 0);
        counts.add(Count.UPDATES_STALE, group.actuation().stale());
      }
      Count.ofTheModel().forEach(count -> counters.raiseTo(count, counts.get(count)));
      ScoreMetrics.Totals totals = job.plan().totals(tally, slot);
      scores.publish(totals);
      observer.progress().accept(new Progress(slot, counts, totals.goe(), totals.age()));
      return counts;
    }
  }
}
