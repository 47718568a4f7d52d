package dev.pullwise.sensing;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.node.Agent;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Session;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.wire.SlotFrame;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.Status;

/** What every run of a sensing agent does with the queries that it gets, whatever answers them. */
abstract class SensingRun implements Agent.Run {
  final FleetLinks links;
  final Session session;
  final SlotFrame reply = new SlotFrame();

  private final int[] received;
  private int asked;
  private int answered;

  SensingRun(Setup setup, Session session) {
    this.session = session;
    links = Codecs.links(setup);
    received = new int[links.count()];
  }

  /**
   * Sooner or later fills {@link #reply} for this slot and calls {@link #send}. Slots are answered
   * in order.
   */
  abstract void answer(SlotFrame queries);

  @Override
  public void onSlot(Role from, SlotFrame frame) {
    frame.checkIsQueries(++asked, links.count());
    session.counters().add(Count.QUERIES_RECEIVED, frame.queryMessages(links));
    for (int query = 0; links.sensors() > 1 && query < frame.queries(); query++) {
      received[frame.queryLink(query)]++;
    }
    answer(frame);
  }

  final void send() {
    session.send(Role.CHANNEL_EMULATOR, reply);
    session.counters().add(Count.UPDATES_SENT, reply.updateMessages(links));
    answered++;
  }

  @Override
  public final void describe(Status.Builder status) {
    status.setSlot(answered);
  }

  @Override
  public void finish(Result.Builder result) {
    if (links.sensors() > 1) {
      result.addBySensor(
          Codecs.column(Count.QUERIES_RECEIVED.key(), links.roster().bySensor(received)));
    }
  }
}
