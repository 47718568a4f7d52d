package dev.pullwise.sensing;

import dev.pullwise.model.link.SensingRole;
import dev.pullwise.node.Session;
import dev.pullwise.node.wire.SlotFrame;
import dev.pullwise.proto.Setup;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A run on Markov sources and replays. */
final class EmulatedRun extends SensingRun {
  private final SensingRole role;
  private final boolean tellsTruth;

  /** The first link of each group; empty if no group has readings of its own. */
  private final int[] readers;

  private final double[] readings;

  EmulatedRun(Setup setup, Session session) {
    super(setup, session);
    List<SensingRole.Emulated> sources = SensingCodec.decode(setup, links.roster());
    role = SensingRole.of(sources, links);
    tellsTruth = setup.getTruth();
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
  void answer(SlotFrame queries) {
    int slot = queries.tick();
    role.step();
    reply.reset(slot);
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
}
