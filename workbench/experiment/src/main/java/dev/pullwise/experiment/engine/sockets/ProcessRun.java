package dev.pullwise.experiment.engine.sockets;

import static java.util.Objects.requireNonNull;

import dev.pullwise.actuation.ActuationResult;
import dev.pullwise.experiment.engine.Counts;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Collect;
import dev.pullwise.proto.Column;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Grant;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Status;
import dev.pullwise.proto.Stop;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** One job on connected agents: set up, let tick, collect and audit. */
final class ProcessRun {
  private final Job job;
  private final Watch watch;
  private final Engine.Observer observer;
  private final BooleanSupplier stopRequested;
  private final Peer actuation;
  private final TraceMerger trace;
  private final Map<Role, Result> results = new EnumMap<>(Role.class);
  private Status lastStatus = Status.getDefaultInstance();
  private int granted;
  private boolean stopped;

  ProcessRun(Job job, Watch watch, Engine.Observer observer, BooleanSupplier stopRequested) {
    this.job = job;
    this.watch = watch;
    this.observer = observer;
    this.stopRequested = stopRequested;
    actuation = watch.peer(Role.ACTUATION_AGENT);
    trace = new TraceMerger(job, watch.peer(Role.SENSING_AGENT).welcome().getTraces(), observer);
  }

  Engine.Outcome toTheEnd() {
    var setups = new Setups(job, watch, trace.request());
    watch.peers().forEach(peer -> peer.send(setups.of(peer)));
    watch.awaitAcks(Protocol.AGENTS);
    watch.startRun(job.slots());
    while (!results.containsKey(Role.ACTUATION_AGENT)) {
      steer();
      watch.poll(holdingUp()).ifPresent(this::take);
    }
    for (Role role : List.of(Role.CHANNEL_EMULATOR, Role.SENSING_AGENT)) {
      watch.peer(role).send(Control.newBuilder().setCollect(Collect.getDefaultInstance()));
      while (!results.containsKey(role)) {
        watch.poll(role).ifPresent(this::take);
      }
    }
    return outcome();
  }

  private void steer() {
    // Ticks stay a bounded way ahead of the trace on disk.
    int allowed = trace.mayTickUntil();
    if (allowed > granted) {
      granted = allowed;
      actuation.send(Control.newBuilder().setGrant(Grant.newBuilder().setSlot(granted)));
    }
    if (!stopped && stopRequested.getAsBoolean()) {
      stopped = true;
      watch.progressed();
      actuation.send(Control.newBuilder().setStop(Stop.getDefaultInstance()));
    }
    Status status = actuation.status();
    boolean betweenPacedSlots =
        !job.plan().slotDuration().isZero()
            && status.getWaitingOn() == Role.ROLE_UNSPECIFIED
            && status.getSlot() < granted;
    if (status.getSlot() != lastStatus.getSlot() || betweenPacedSlots) {
      watch.progressed();
    }
    if (!status.equals(lastStatus)) {
      lastStatus = status;
      var counts = new Counts();
      watch.peers().forEach(peer -> counts.add(peer.role, peer.status().getCountsList()));
      Status channel = watch.peer(Role.CHANNEL_EMULATOR).status();
      Map<NamedMeasure, Double> means =
          Engine.means(
              job,
              status.getSlot(),
              Map.of(Measure.GOE, status.getGoeSum(), Measure.AGE, status.getAgeSum()));
      means.putAll(
          truthMeans(
              channel.getSlot(),
              named(channel.getTruthSumsList()),
              sums -> Arrays.stream(sums).sum()));
      observer.progress().accept(new Engine.Progress(status.getSlot(), counts, means));
    }
  }

  /** Follows the tick to whoever holds it. */
  private Role holdingUp() {
    if (actuation.status().getWaitingOn() == Role.CHANNEL_EMULATOR) {
      return watch.peer(Role.CHANNEL_EMULATOR).status().getWaitingOn() == Role.SENSING_AGENT
          ? Role.SENSING_AGENT
          : Role.CHANNEL_EMULATOR;
    }
    return granted < job.slots() ? trace.laggard() : Role.ACTUATION_AGENT;
  }

  private void take(Peer.Event event) {
    Role role = event.from().role;
    watch.progressed();
    if (event.message().hasTrace()) {
      try {
        trace.add(role, event.message().getTrace());
      } catch (PeerException e) {
        throw watch.failure(role, String.valueOf(e.getMessage()));
      }
    } else if (event.message().hasResult()
        && (role == Role.ACTUATION_AGENT || results.containsKey(Role.ACTUATION_AGENT))) {
      results.put(role, event.message().getResult());
    } else {
      throw watch.unexpected(event);
    }
  }

  private Engine.Outcome outcome() {
    var counts = new Counts();
    results.forEach((role, result) -> counts.add(role, result.getCountsList()));
    counts.audit();
    int slots = (int) counts.get(Count.TICKS);
    try {
      PeerException.checkTick(
          slots, stopped ? Math.max(1, Math.min(slots, job.slots())) : job.slots());
      var result =
          ActuationResult.decode(
              requireNonNull(results.get(Role.ACTUATION_AGENT)).getScored(), job.links());
      if (!trace.covers(slots)) {
        throw watch.failure(trace.laggard(), "broke the protocol: its Trace is incomplete");
      }
      Tally tally = result.tally();
      Map<String, double[]> refereed = refereed();
      Map<NamedMeasure, Double> means =
          Engine.means(
              job,
              slots,
              Map.of(
                  Measure.GOE,
                  weighted(link -> tally.goeSum[link]),
                  Measure.AGE,
                  weighted(link -> (double) tally.ageSum[link])));
      means.putAll(truthMeans(slots, refereed, sums -> weighted(link -> sums[link])));
      observer.progress().accept(new Engine.Progress(slots, counts, means));
      return new Engine.Outcome(
          slots,
          counts,
          Counts.bySensor(
              job,
              tally,
              named(
                  results.values().stream()
                      .flatMap(each -> each.getBySensorList().stream())
                      .toList())),
          result,
          refereed);
    } catch (PeerException e) {
      throw watch.failure(Role.ACTUATION_AGENT, String.valueOf(e.getMessage()));
    }
  }

  private Map<String, double[]> refereed() {
    Map<String, double[]> refereed =
        job.scoresAtTheChannel()
            ? named(requireNonNull(results.get(Role.CHANNEL_EMULATOR)).getRefereedList())
            : Map.of();
    if (refereed.values().stream().anyMatch(sums -> sums.length != job.links())
        || !job.measures().stream()
            .filter(
                measure ->
                    !measure.isTallied()
                        && (measure instanceof Measure || measure instanceof FormulaMeasure))
            .map(NamedMeasure::key)
            .allMatch(refereed::containsKey)) {
      throw watch.failure(Role.CHANNEL_EMULATOR, "broke the protocol: its Result lacks figures");
    }
    return refereed;
  }

  private Map<NamedMeasure, Double> truthMeans(
      int slots, Map<String, double[]> columns, ToDoubleFunction<double[]> total) {
    Map<NamedMeasure, Double> totals = new LinkedHashMap<>();
    for (NamedMeasure measure : job.scenario().measures()) {
      double[] sums = columns.get(measure.key());
      if (sums != null) {
        totals.put(measure, total.applyAsDouble(sums));
      }
    }
    return Engine.means(job, slots, totals);
  }

  private double weighted(IntToDoubleFunction ofLink) {
    return job.roster().weightedSum(job.links(), ofLink);
  }

  private static Map<String, double[]> named(List<Column> columns) {
    Map<String, double[]> named = new LinkedHashMap<>();
    columns.forEach(column -> named.put(column.getName(), Codecs.array(column.getValuesList())));
    return named;
  }
}
