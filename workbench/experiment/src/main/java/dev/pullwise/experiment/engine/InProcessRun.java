package dev.pullwise.experiment.engine;

import dev.pullwise.actuation.ActuationResult;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.experiment.plan.Outside;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.JoinedRoles;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.push.PushingSensors;
import dev.pullwise.node.SlotClock;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Counters;
import dev.pullwise.node.metrics.ScoreMetrics;
import dev.pullwise.node.metrics.TruthMetrics;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One job without sockets. Replications don't touch each other, so they run in batches that fit a
 * core's cache, on all cores, for a stretch of slots at a time.
 */
final class InProcessRun {
  private static final int BATCH_LINKS = 256;
  private static final long STRETCH_NANOS = 100_000_000;

  /** What the agents would publish, each in its own process. */
  record Meters(Counters counters, ScoreMetrics scores, TruthMetrics truth) {}

  private final Job job;
  private final Engine.Observer observer;
  private final Meters meters;
  private final Executor threads;
  private final List<JoinedRoles> batches;
  private final TraceRow row;
  private final SlotClock clock;
  private final boolean byTheClock;
  private long lastNanos;
  private long overruns;
  private int slot;

  InProcessRun(Job job, Engine.Observer observer, Meters meters, Executor threads) {
    this.job = job;
    this.observer = observer;
    this.meters = meters;
    this.threads = threads;
    row = new TraceRow(job.traced().links());
    clock = new SlotClock(job.plan().slotDuration());
    byTheClock = !job.plan().slotDuration().isZero();
    long all = job.replications();
    int cores = Runtime.getRuntime().availableProcessors();
    int count =
        job.traced().links() > job.roster().sensors()
                || byTheClock
                || job.plan().orders().schedule() instanceof Outside
            ? 1
            : (int) Math.min(all, cores * ((job.links() - 1L) / ((long) cores * BATCH_LINKS) + 1));
    batches =
        IntStream.range(0, count)
            .mapToObj(
                batch ->
                    job.join(
                        (int) (all * batch / count),
                        (int) (all * (batch + 1) / count - all * batch / count)))
            .toList();
  }

  Engine.Outcome toTheEnd(BooleanSupplier stopRequested) {
    long startNanos = System.nanoTime();
    clock.makeDue(1, startNanos);
    long stretch = 1;
    while (true) {
      long before = System.nanoTime();
      if (byTheClock) {
        keepTime(before + STRETCH_NANOS);
      } else {
        advance((int) Math.min(stretch, job.slots() - slot));
        stretch *= lastNanos - before < STRETCH_NANOS / 4 ? 4 : 1;
      }
      Tally tally = Tally.join(batches.stream().map(batch -> batch.actuation().tally()).toList());
      Map<String, double[]> refereed = new LinkedHashMap<>();
      batches
          .get(0)
          .channel()
          .refereed()
          .keySet()
          .forEach(
              name ->
                  refereed.put(
                      name,
                      batches.stream()
                          .flatMapToDouble(
                              batch -> Arrays.stream(batch.channel().refereed().get(name)))
                          .toArray()));
      boolean ended = slot == job.slots() || stopRequested.getAsBoolean();
      Counts counts = publish(tally, refereed, ended);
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

  /** This thread traces the first batch, and then takes its turn at the rest like any other. */
  private void advance(int slots) {
    int traced = Math.max(0, Math.min(slots, job.traced().slots() - slot));
    var next = new AtomicInteger(1);
    Runnable work =
        () -> {
          for (int batch = next.getAndIncrement();
              batch < batches.size();
              batch = next.getAndIncrement()) {
            batches.get(batch).runSlots(slots);
          }
        };
    List<CompletableFuture<Void>> helpers =
        IntStream.range(1, Math.min(batches.size(), Runtime.getRuntime().availableProcessors()))
            .mapToObj(helper -> CompletableFuture.runAsync(work, threads))
            .toList();
    JoinedRoles first = batches.get(0);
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

  private void trace(JoinedRoles roles, int tracedSlot) {
    for (int link = 0; link < job.traced().links(); link++) {
      roles.sensing().trace(link, row);
      roles.channel().trace(link, row);
      roles.actuation().trace(link, row);
      roles.channel().traceReadings(link, row::acceptReading);
      observer.traced().accept(row.end(tracedSlot, link));
    }
  }

  private Counts publish(Tally tally, Map<String, double[]> refereed, boolean ended) {
    var counts = new Counts();
    counts.add(Count.SLOTS, (long) slot * tally.links());
    counts.add(Count.TICKS, slot);
    counts.add(Count.OVERRUNS, overruns);
    // In memory queries and acks go straight to the sensor, so the channel passes on just what is
    // sent.
    counts.add(
        job.pushes().isEmpty() ? Count.QUERIES_SENT : Count.PUSHES_PAID,
        job.roster().messages(tally.queries));
    counts.add(Count.QUERIES_FORWARDED, counts.get(Count.QUERIES_SENT));
    counts.add(Count.UPDATES_DELIVERED, job.roster().messages(tally.delivered));
    for (JoinedRoles batch : batches) {
      counts.add(Count.QUERIES_RECEIVED, batch.sensing().queriesReceived());
      counts.add(Count.UPDATES_SENT, batch.sensing().updatesSent());
      counts.add(Count.ACKS_SENT, batch.actuation().acksSent());
      counts.add(Count.ACKS_FORWARDED, batch.actuation().acksSent());
      PushingSensors pushing = batch.pushing();
      if (pushing != null) {
        counts.add(Count.UPDATES_PUSHED, job.roster().messages(pushing.pushedByLink()));
        counts.add(Count.ACKS_RECEIVED, pushing.acksReceived());
      }
      counts.add(Count.UPDATES_CARRIED, batch.channel().carried());
      counts.add(Count.UPDATES_FORWARDED, batch.channel().forwarded());
      counts.add(Count.UPDATES_DROPPED, batch.channel().dropped());
      counts.add(Count.UPDATES_LEFT_IN_FLIGHT, ended ? batch.channel().inFlight() : 0);
      counts.add(Count.UPDATES_STALE, batch.actuation().stale());
    }
    Count.ofTheModel().forEach(count -> meters.counters().raiseTo(count, counts.get(count)));
    Map<NamedMeasure, Double> totals =
        new LinkedHashMap<>(
            meters.scores().publish(tally, job.roster(), job.plan().orders(), slot));
    totals.putAll(meters.truth().publish(refereed, job.roster(), slot - job.scenario().warmUp()));
    observer.progress().accept(new Engine.Progress(slot, counts, Engine.means(job, slot, totals)));
    return counts;
  }

  private List<Counts> bySensor(Tally tally) {
    Function<Function<ChannelRole, int[]>, int[]> ofChannels =
        count ->
            batches.stream()
                .flatMapToInt(batch -> Arrays.stream(count.apply(batch.channel())))
                .toArray();
    Roster roster = job.roster();
    return roster.sensors() == 1
        ? List.of()
        : Counts.bySensor(
            job,
            tally,
            Map.of(
                (job.pushes().isEmpty() ? Count.QUERIES_RECEIVED : Count.UPDATES_PUSHED).key(),
                    roster.bySensor(tally.queries),
                Count.UPDATES_STALE.key(), roster.bySensor(tally.stale),
                Count.UPDATES_DROPPED.key(),
                    roster.bySensor(ofChannels.apply(ChannelRole::droppedByLink)),
                Count.UPDATES_LEFT_IN_FLIGHT.key(),
                    roster.bySensor(ofChannels.apply(ChannelRole::inFlightByLink))));
  }
}
