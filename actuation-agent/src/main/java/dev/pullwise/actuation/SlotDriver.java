package dev.pullwise.actuation;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Flow;
import dev.pullwise.model.internal.slot.Messages;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.model.internal.slot.Updates;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.schedule.Listening;
import dev.pullwise.node.Session;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Histogram;
import dev.pullwise.node.metrics.Publishing;
import dev.pullwise.node.metrics.ScoreMetrics;
import dev.pullwise.node.wire.BatchChecks;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Status;
import java.util.Map;

/**
 * Opens slots onto the wire, takes ticks back and closes slots. When to do so is the run's choice.
 */
final class SlotDriver {
  /** The most ticks under way at once, which bounds every buffer on their path. */
  private static final int WINDOW = 1024;

  private final ActuationPlan plan;
  private final FleetLinks links;
  private final BatchChecks checks;
  private final Session session;
  private final Publishing publishing;
  private final Histogram roundTrips;
  private final ActuationRole role;

  private final long[] sentNanos = new long[WINDOW];
  private final int[] lastQuerySlot;
  private final boolean acknowledges;

  /** Whether the channel emulator scores by what had come back when each slot ended. */
  private final boolean tellsOverruns;

  private int missingAtTheClose;
  private int sent;
  private boolean closing;
  private int lastSlot;
  private int granted;
  private int closed;
  private int returned;
  private long firstNanos;
  private long lastNanos;

  SlotDriver(
      ActuationPlan plan,
      boolean tellsOverruns,
      FleetLinks links,
      Session session,
      ScoreMetrics scores,
      Histogram roundTrips) {
    this.plan = plan;
    this.links = links;
    checks = new BatchChecks(links);
    this.tellsOverruns = tellsOverruns;
    this.session = session;

    this.roundTrips = roundTrips;
    role = new ActuationRole(plan.orders(), links);
    lastQuerySlot = new int[links.count()];
    lastSlot = plan.orders().slots();
    acknowledges = plan.orders().schedule() instanceof Listening listens && listens.acknowledges();
    scores.startRun();
    publishing =
        new Publishing(
            plan.orders().warmUp(),
            () -> scores.publish(role.tally(), links.roster(), plan.orders(), closed));
  }

  /** The slot last opened. */
  int slot() {
    return role.slot();
  }

  boolean isOpen() {
    return closed < slot();
  }

  boolean canOpen() {
    return !isOpen()
        && sent < Math.min(granted, lastSlot)
        && sent - returned < WINDOW
        && session.canSend(Role.CHANNEL_EMULATOR);
  }

  void grant(int slot) {
    granted = slot;
  }

  /** Makes the current slot the last. A run has at least one, so that its means exist. */
  void stop() {
    lastSlot = Math.max(1, sent);
  }

  /** Sends the next slot's queries and tick, and returns the number of queries. */
  int open() {
    Batch batch = role.ask();
    markPaid(batch.queries(), ++sent);
    send(batch);
    return batch.queries().size();
  }

  /** Sends the next slot's tick alone. That slot opens when the tick is back. */
  void sendAhead() {
    send(role.tickAlone(++sent));
  }

  private void send(Batch batch) {
    batch.setTick(batch.tick(), tellsOverruns ? missingAtTheClose : 0);
    sentNanos[sent % WINDOW] = System.nanoTime();
    firstNanos = batch.tick() == 1 ? sentNanos[1] : firstNanos;
    session.send(Role.CHANNEL_EMULATOR, batch);
  }

  /** Takes a tick and its updates. Returns whether it was the open slot's, which it then closes. */
  boolean receive(Batch batch) {
    if (closing && batch.isClosing()) {
      session.complete();
      return false;
    }
    if (returned == sent) {
      throw PeerException.brokeProtocol("it sent a tick that it had not been given");
    }
    checks.towardReceiver(batch, returned + 1);
    returned++;
    lastNanos = System.nanoTime();
    roundTrips.observe((lastNanos - sentNanos[returned % WINDOW]) / 1e9);
    if (returned > slot()) {
      role.openSlot();
    }
    take(batch);
    session.counters().add(Count.TICKS, 1);
    boolean inTime = isOpen() && returned == slot();
    if (inTime) {
      close();
    } else if (!plan.slotDuration().isZero()) {
      traffic().of(Flow.UPDATES_LATE).add(batch.updates());
    }
    return inTime;
  }

  Traffic traffic() {
    return role.traffic();
  }

  private void markPaid(Messages messages, int slot) {
    for (int index = 0; index < messages.size(); index++) {
      lastQuerySlot[messages.link(index)] = slot;
    }
  }

  /** Refuses updates that are too old, or that nobody paid for. */
  private void take(Batch batch) {
    if (!(plan.orders().schedule() instanceof Listening)) {
      batch.pushed().clear();
    }
    markPaid(batch.pushed(), returned);
    Updates updates = batch.updates();
    for (int index = 0; index < updates.size(); index++) {
      int sampledSlot = updates.slot(index);
      if (sampledSlot < Math.max(1, returned - plan.maxDelaySlots()) || sampledSlot > returned) {
        throw PeerException.brokeProtocol(
            "it delivered an update of slot " + sampledSlot + " in slot " + returned);
      }
    }
    role.take(batch);
    for (int index = 0; index < updates.size(); index++) {
      int link = updates.link(index);
      if (updates.slot(index) > lastQuerySlot[link]
          || role.tally().delivered[link] > role.tally().queries[link]) {
        throw PeerException.brokeProtocol("it delivered an unasked update for link " + link);
      }
    }
  }

  void close() {
    role.closeSlot();
    closed++;
    missingAtTheClose = closed - returned;
    session.counters().add(Count.SLOTS, links.count());
    session.trace().add(closed, role::trace);
    publishing.afterSlot(closed);
  }

  void completeIfDone() {
    if (returned < lastSlot || closing) {
      return;
    }
    if (acknowledges || tellsOverruns) {
      // The run is over only when the last acks are counted, and the last slot is scored.
      closing = true;
      send(role.tickAlone(Batch.CLOSING));
    } else {
      session.complete();
    }
  }

  void describe(Status.Builder status) {
    Map<NamedMeasure, Double> totals = publishing.totalsAt(returned);
    status
        .setSlot(returned)
        .setWaitingOn(returned < sent || closing ? Role.CHANNEL_EMULATOR : Role.ROLE_UNSPECIFIED)
        .setGoeSum(totals.getOrDefault(Measure.GOE, Double.NaN))
        .setAgeSum(totals.getOrDefault(Measure.AGE, Double.NaN));
  }

  void finish(Result.Builder result, double meanJitterSeconds, double mostJitterSeconds) {
    publishing.now(closed);

    result.setScored(
        new ActuationResult(
                role.tally(), (lastNanos - firstNanos) / 1e9, meanJitterSeconds, mostJitterSeconds)
            .encode(links.sensors() > 1));
  }
}
