package dev.pullwise.channel;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.UpdateSink;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.node.Agent;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Session;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Publishing;
import dev.pullwise.node.metrics.TruthMetrics;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.node.wire.SlotFrame;
import dev.pullwise.node.wire.TickTruth;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.Status;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * One run of the channel emulator. It also holds the sensing agent to the protocol, as its only
 * neighbour.
 */
final class ChannelRun implements Agent.Run {
  private final ChannelRole role;
  private final Setup setup;
  private final Session session;
  private final SlotFrame outgoing = new SlotFrame();
  private final FleetLinks links;
  private final int[] levels;
  private final int[] groups;
  private final Publishing publishing;
  private final UpdateSink.WithReadings forward;

  /** The links queried in each slot whose tick the sensing agent holds. */
  private final Queue<int[]> unanswered = new ArrayDeque<>();

  private int slot;

  ChannelRun(Setup setup, Session session, TruthMetrics truthMetrics) {

    links = Codecs.links(setup);
    levels = links.roster().levels();
    groups = IntStream.range(0, links.count()).map(links::groupOf).toArray();
    role = ChannelCodec.decode(setup, links);
    forward =
        setup.getReadings()
            ? outgoing::addUpdate
            : (link, sampled, level, reading) ->
                outgoing.addUpdate(link, sampled, level, Double.NaN);
    this.setup = setup;
    this.session = session;
    truthMetrics.startRun(Measures.BUILT_IN);
    publishing =
        new Publishing(
            setup.getWarmUp(),
            () -> truthMetrics.publish(role.refereed(), links.roster(), slot - setup.getWarmUp()));
  }

  @Override
  public void onSlot(Role from, SlotFrame frame) {
    if (from == Role.ACTUATION_AGENT) {
      session.counters().add(Count.ACKS_FORWARDED, frame.acks().messages(links));
    }
    if (setup.getPush() && frame.isClosing()) {
      session.send(from == Role.ACTUATION_AGENT ? Role.SENSING_AGENT : Role.ACTUATION_AGENT, frame);
    } else if (from == Role.ACTUATION_AGENT) {
      frame.checkIsQueries(slot + unanswered.size() + 1, links.count());
      unanswered.add(frame.queryLinks());
      session.send(Role.SENSING_AGENT, frame);
      session.counters().add(Count.QUERIES_FORWARDED, frame.queryMessages(links));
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
    frame.checkIsUpdates(slot + 1, links.count(), levels);
    for (int index = 0; index < frame.updates(); index++) {
      boolean inPlace =
          setup.getPush()
              ? index == 0 || frame.updateLink(index) > frame.updateLink(index - 1)
              : index < asked.length && frame.updateLink(index) == asked[index];
      if (!inPlace) {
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
      if (setup.getPush()) {
        outgoing.pushed().add(frame.updateLink(index), slot);
      }
      if (frame.updateFailed(index)) {
        role.drop(frame.updateLink(index));
      } else {
        role.carry(
            frame.updateLink(index), frame.updateLevel(index), frame.updateReading(index), forward);
      }
    }
    if (setup.getTruth()) {
      judge(frame.truth());
    }
    session.send(Role.ACTUATION_AGENT, outgoing);
    session.counters().add(Count.UPDATES_CARRIED, frame.updateMessages(links));
    session.counters().add(Count.UPDATES_DROPPED, role.dropped() - droppedBefore);
    session.counters().add(Count.UPDATES_FORWARDED, outgoing.updateMessages(links));
    session.trace().add(slot, role::trace, role::traceReadings);
    publishing.afterSlot(slot);
  }

  private void judge(TickTruth truth) {
    truth.check(links.count(), levels, links.roster().groups().size());
    role.judge(
        new Referee.Sources() {
          @Override
          public int level(int link) {
            return truth.level(link);
          }

          @Override
          public double reading(int link) {
            return truth.reading(groups[link]);
          }
        });
  }

  @Override
  public void describe(Status.Builder status) {
    publishing
        .totalsAt(slot)
        .forEach((measure, total) -> status.addTruthSums(Codecs.column(measure.key(), total)));
    status
        .setSlot(slot)
        .setWaitingOn(unanswered.isEmpty() ? Role.ROLE_UNSPECIFIED : Role.SENSING_AGENT);
  }

  @Override
  public void finish(Result.Builder result) {
    publishing.now(slot);
    session.counters().add(Count.UPDATES_LEFT_IN_FLIGHT, role.inFlight());
    role.refereed().forEach((name, sums) -> result.addRefereed(Codecs.column(name, sums)));
    if (links.sensors() > 1) {
      result.addBySensor(
          Codecs.column(
              Count.UPDATES_DROPPED.key(), links.roster().bySensor(role.droppedByLink())));
      result.addBySensor(
          Codecs.column(
              Count.UPDATES_LEFT_IN_FLIGHT.key(), links.roster().bySensor(role.inFlightByLink())));
    }
  }
}
