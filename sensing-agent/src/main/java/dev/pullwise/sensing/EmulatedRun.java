package dev.pullwise.sensing;

import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.push.PushingSensors;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Session;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.wire.SlotFrame;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run on Markov sources and replays. */
final class EmulatedRun extends SensingRun {
  private final SensingRole role;
  private final boolean tellsTruth;
  private final @Nullable PushingSensors pushing;

  /** The first link of each group; empty if no group has readings of its own. */
  private final int[] readers;

  private final double[] readings;

  EmulatedRun(Setup setup, Session session) {
    super(setup, session);
    List<SensingRole.Emulated> sources = SensingCodec.decode(setup, links.roster());
    role = SensingRole.of(sources, links);
    tellsTruth = setup.getTruth();
    pushing =
        setup.getSensing().hasPush()
            ? new PushingSensors(
                SensingCodec.parts(setup).stream()
                    .map(part -> PushCodec.decode(part.getPush()))
                    .toList(),
                links,
                setup.getSlots())
            : null;
    boolean own =
        sources.stream()
            .map(SensingRole.Emulated::replay)
            .anyMatch(replay -> replay != null && replay.hasReadings());
    readers =
        IntStream.range(0, links.sensors())
            .filter(link -> own && (link == 0 || links.groupOf(link) != links.groupOf(link - 1)))
            .toArray();
    readings = new double[readers.length];
  }

  @Override
  public void onSlot(Role from, SlotFrame frame) {
    if (pushing == null) {
      super.onSlot(from, frame);
      return;
    }
    session.counters().add(Count.ACKS_RECEIVED, frame.acks().messages(links));
    if (frame.isClosing()) {
      reply.reset(SlotFrame.CLOSING);
      session.send(Role.CHANNEL_EMULATOR, reply);
    } else {
      super.onSlot(from, frame);
    }
  }

  @Override
  public void finish(Result.Builder result) {
    super.finish(result);
    if (pushing != null && links.sensors() > 1) {
      result.addBySensor(
          Codecs.column(
              Count.UPDATES_PUSHED.key(), links.roster().bySensor(pushing.pushedByLink())));
    }
  }

  @Override
  void answer(SlotFrame queries) {
    int slot = queries.tick();
    role.step();
    reply.reset(slot);
    if (pushing != null) {
      push(pushing, queries);
    }
    for (int query = 0; query < queries.queries(); query++) {
      int link = queries.queryLink(query);
      reply.addUpdate(link, slot, role.level(link), role.reading(link));
    }
    if (tellsTruth) {
      Arrays.setAll(readings, group -> role.reading(readers[group]));
      byte[] levels = reply.truth().fill(links.count(), readings);
      for (int link = 0; link < levels.length; link++) {
        levels[link] = (byte) role.level(link);
      }
    }
    send();
    session.trace().add(slot, role::trace);
  }

  private void push(PushingSensors sensors, SlotFrame frame) {
    for (int ack = 0; ack < frame.acks().size(); ack++) {
      sensors.ack(frame.acks().link(ack), frame.acks().slot(ack));
    }
    int updates = sensors.step(role.truth());
    for (int update = 0; update < updates; update++) {
      int link = sensors.sendingLink(update);
      reply.addUpdate(link, frame.tick(), role.level(link), role.reading(link));
    }
    session.counters().add(Count.UPDATES_PUSHED, reply.updateMessages(links));
  }
}
