package dev.pullwise.experiment.engine.sockets;

import static java.util.Objects.requireNonNull;

import dev.pullwise.actuation.ActuationResult;
import dev.pullwise.experiment.engine.Counts;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.node.PeerException;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.proto.Collect;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Grant;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Status;
import dev.pullwise.proto.Stop;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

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
    for (Peer peer : watch.peers()) {
      peer.send(Control.newBuilder().setSetup(job.setupFor(peer.role, trace.request())));
      watch.expect(peer.role, Control.BodyCase.ACK);
    }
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
      observer
          .progress()
          .accept(
              new Engine.Progress(
                  status.getSlot(), counts, status.getGoeSum(), status.getAgeSum()));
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
              requireNonNull(results.get(Role.ACTUATION_AGENT)).getScored(), job.replications());
      if (!trace.covers(slots)) {
        throw watch.failure(trace.laggard(), "broke the protocol: its Trace is incomplete");
      }
      observer
          .progress()
          .accept(
              new Engine.Progress(
                  slots, counts, result.tally().goeTotal(), result.tally().ageTotal()));
      return new Engine.Outcome(
          slots, counts, result, watch.peer(Role.SENSING_AGENT).welcome().getTraces());
    } catch (PeerException e) {
      throw watch.failure(Role.ACTUATION_AGENT, String.valueOf(e.getMessage()));
    }
  }
}
