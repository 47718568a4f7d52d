package dev.pullwise.actuation;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.schedule.Listening;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Session;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Histogram;
import dev.pullwise.node.metrics.Publishing;
import dev.pullwise.node.metrics.ScoreMetrics;
import dev.pullwise.node.wire.LinkList;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.node.wire.SlotFrame;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Status;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Opens slots onto the wire, takes ticks back and closes slots. When to do so is the run's choice.
 */
final class SlotDriver {
  /** The most ticks under way at once, which bounds every buffer on their path. */
  private static final int WINDOW = 1024;

  private final ActuationPlan plan;
  private final FleetLinks links;
  private final int[] levels;
  private final Session session;
  private final Publishing publishing;
  private final Histogram roundTrips;
  private final ActuationRole role;
  private final SlotFrame outgoing = new SlotFrame();
  private final long[] sentNanos = new long[WINDOW];
  private final int[] lastQuerySlot;
  private final @Nullable Listening listening;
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
      FleetLinks links,
      Session session,
      ScoreMetrics scores,
      Histogram roundTrips) {
    this.plan = plan;
    this.links = links;
    levels = links.roster().levels();
    this.session = session;

    this.roundTrips = roundTrips;
    role = new ActuationRole(plan.orders(), links);
    lastQuerySlot = new int[links.count()];
    lastSlot = plan.orders().slots();
    listening = plan.orders().schedule() instanceof Listening listens ? listens : null;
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
    int queries = role.openSlot();
    outgoing.reset(++sent);
    for (int query = 0; query < queries; query++) {
      int link = role.queriedLink(query);
      outgoing.addQuery(link);
      lastQuerySlot[link] = slot();
    }
    session.counters().add(Count.QUERIES_SENT, outgoing.queryMessages(links));
    send();
    return queries;
  }

  /** Sends the next slot's tick alone. That slot opens when the tick is back. */
  void sendAhead() {
    outgoing.reset(++sent);
    send();
  }

  private void send() {
    role.sendAcks(outgoing.acks()::add);
    session.counters().add(Count.ACKS_SENT, outgoing.acks().messages(links));
    sentNanos[sent % WINDOW] = System.nanoTime();
    firstNanos = outgoing.tick() == 1 ? sentNanos[1] : firstNanos;
    session.send(Role.CHANNEL_EMULATOR, outgoing);
  }

  /** Takes a tick and its updates. Returns whether it was the open slot's, which it then closes. */
  boolean receive(SlotFrame frame) {
    if (closing && frame.isClosing()) {
      session.complete();
      return false;
    }
    if (returned == sent) {
      throw PeerException.brokeProtocol("it sent a tick that it had not been given");
    }
    frame.checkIsUpdates(returned + 1, links.count(), levels);
    returned++;
    lastNanos = System.nanoTime();
    roundTrips.observe((lastNanos - sentNanos[returned % WINDOW]) / 1e9);
    if (returned > slot()) {
      role.openSlot();
    }
    if (listening != null) {
      payForPushes(frame.pushed());
    }
    long staleBefore = role.stale();
    for (int index = 0; index < frame.updates(); index++) {
      deliver(
          frame.updateLink(index),
          frame.updateSlot(index),
          frame.updateLevel(index),
          frame.updateReading(index));
    }
    session.counters().add(Count.TICKS, 1);
    session.counters().add(Count.UPDATES_DELIVERED, frame.updateMessages(links));
    session.counters().add(Count.UPDATES_STALE, role.stale() - staleBefore);
    boolean inTime = isOpen() && returned == slot();
    if (inTime) {
      close();
    }
    session
        .counters()
        .add(
            Count.UPDATES_LATE,
            inTime || plan.slotDuration().isZero() ? 0 : frame.updateMessages(links));
    return inTime;
  }

  private void payForPushes(LinkList pushed) {
    for (int index = 0; index < pushed.size(); index++) {
      if (index > 0 && pushed.link(index) <= pushed.link(index - 1)) {
        throw PeerException.brokeProtocol("its pushed links are not in rising order");
      }
      lastQuerySlot[pushed.link(index)] = returned;
    }
    role.payForPushes(pushed::link, pushed.size());
    session.counters().add(Count.PUSHES_PAID, pushed.messages(links));
  }

  private void deliver(int link, int sampledSlot, int level, double reading) {
    if (sampledSlot < Math.max(1, returned - plan.maxDelaySlots()) || sampledSlot > returned) {
      throw PeerException.brokeProtocol(
          "it delivered an update of slot " + sampledSlot + " in slot " + returned);
    }
    if (sampledSlot > lastQuerySlot[link]
        || role.tally().delivered[link] == role.tally().queries[link]) {
      throw PeerException.brokeProtocol("it delivered an unasked update for link " + link);
    }
    role.accept(link, sampledSlot, level, reading);
  }

  void close() {
    role.closeSlot();
    closed++;
    session.counters().add(Count.SLOTS, links.count());
    session.trace().add(closed, role::trace);
    publishing.afterSlot(closed);
  }

  void completeIfDone() {
    if (returned < lastSlot || closing) {
      return;
    }
    if (listening != null && listening.acknowledges()) {
      // The run is over only when the last acks have been counted at every hop.
      closing = true;
      outgoing.reset(SlotFrame.CLOSING);
      send();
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
    boolean fleet = links.sensors() > 1;
    result.setScored(
        new ActuationResult(
                role.tally(), (lastNanos - firstNanos) / 1e9, meanJitterSeconds, mostJitterSeconds)
            .encode(fleet));
    if (fleet) {
      result.addBySensor(
          Codecs.column(Count.UPDATES_STALE.key(), links.roster().bySensor(role.tally().stale)));
    }
  }
}
