package dev.pullwise.channel;

import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.UpdateSink;
import dev.pullwise.node.Agent;
import dev.pullwise.node.PeerException;
import dev.pullwise.node.Session;
import dev.pullwise.node.SlotFrame;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.Status;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * One run of the channel emulator. It also holds the sensing agent to the protocol, as its only
 * neighbour.
 */
final class ChannelRun implements Agent.Run {
  private final ChannelRole role;
  private final Setup setup;
  private final Session session;
  private final SlotFrame outgoing = new SlotFrame();
  private final UpdateSink forward = outgoing::addUpdate;

  /** The links queried in each slot whose tick the sensing agent holds. */
  private final Queue<int[]> unanswered = new ArrayDeque<>();

  private int slot;

  ChannelRun(ChannelRole role, Setup setup, Session session) {
    this.role = role;
    this.setup = setup;
    this.session = session;
  }

  @Override
  public void onSlot(Role from, SlotFrame frame) {
    if (from == Role.ACTUATION_AGENT) {
      frame.checkIsQueries(slot + unanswered.size() + 1, setup.getReplications());
      unanswered.add(frame.queryLinks());
      session.send(Role.SENSING_AGENT, frame);
      session.counters().add(Count.QUERIES_FORWARDED, frame.queries());
    } else {
      checkAnswers(frame);
      carry(frame);
    }
  }

  private void checkAnswers(SlotFrame frame) {
    int[] asked = unanswered.poll();
    if (asked == null) {
      throw PeerException.brokeProtocol("it sent a tick that it had not been given");
    }
    frame.checkIsUpdates(slot + 1, setup.getReplications(), setup.getLevels());
    for (int index = 0; index < frame.updates(); index++) {
      if (index == asked.length || frame.updateLink(index) != asked[index]) {
        throw PeerException.brokeProtocol(
            "it sent an unasked or misplaced update for link " + frame.updateLink(index));
      }
      if (frame.updateSlot(index) != frame.tick()) {
        throw PeerException.brokeProtocol(
            "it answered slot "
                + frame.tick()
                + " with an update of slot "
                + frame.updateSlot(index));
      }
    }
    if (frame.updates() < asked.length) {
      throw PeerException.brokeProtocol(
          "it left the query of link " + asked[frame.updates()] + " unanswered");
    }
  }

  private void carry(SlotFrame frame) {
    long droppedBefore = role.dropped();
    outgoing.reset(++slot);
    role.step(forward);
    for (int index = 0; index < frame.updates(); index++) {
      role.carry(frame.updateLink(index), frame.updateLevel(index), forward);
    }
    session.send(Role.ACTUATION_AGENT, outgoing);
    session.counters().add(Count.UPDATES_CARRIED, frame.updates());
    session.counters().add(Count.UPDATES_DROPPED, role.dropped() - droppedBefore);
    session.counters().add(Count.UPDATES_FORWARDED, outgoing.updates());
    session.trace().add(slot, role::trace);
  }

  @Override
  public void describe(Status.Builder status) {
    status
        .setSlot(slot)
        .setWaitingOn(unanswered.isEmpty() ? Role.ROLE_UNSPECIFIED : Role.SENSING_AGENT);
  }

  @Override
  public void finish(Result.Builder result) {
    session.counters().add(Count.UPDATES_LEFT_IN_FLIGHT, role.inFlight());
  }
}
