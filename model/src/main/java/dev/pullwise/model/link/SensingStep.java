package dev.pullwise.model.link;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Flow;
import dev.pullwise.model.internal.slot.Messages;
import dev.pullwise.model.internal.slot.TickTruth;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.model.push.PushingSensors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The sensing agent's part of a slot: the sources move, queries are answered, and sensors that push
 * decide whether to send.
 */
@API(status = INTERNAL)
public final class SensingStep {
  private final SensingRole sources;
  private final @Nullable PushingSensors pushing;
  private final boolean tellsTruth;
  private final int links;

  /** The first link of each group; empty if no group has readings of its own. */
  private final int[] readers;

  private final Traffic traffic;
  private final Batch outgoing = new Batch();

  /**
   * Starts before the first slot.
   *
   * @param pushing null if the sensors are pulled
   * @param tellsTruth whether the channel scores against the sources
   */
  public SensingStep(
      SensingRole sources, @Nullable PushingSensors pushing, boolean tellsTruth, FleetLinks links) {
    this.sources = sources;
    this.pushing = pushing;
    this.tellsTruth = tellsTruth;
    this.links = links.count();
    int groups = sources.hasReadings() ? links.roster().groups().size() : 0;
    readers = IntStream.range(0, groups).map(links.roster()::firstOf).toArray();
    traffic = new Traffic(links);
  }

  /** Takes a slot's queries and acks, and returns its updates. */
  public Batch answer(Batch batch) {
    outgoing.reset(batch.tick());
    traffic.of(Flow.QUERIES_RECEIVED).add(batch.queries());
    traffic.of(Flow.ACKS_RECEIVED).add(batch.acks());
    if (batch.isClosing()) {
      return outgoing;
    }
    sources.step();
    Messages senders = batch.queries();
    if (pushing != null) {
      senders = outgoing.pushed();
      pushing.step(batch.acks(), sources.truth(), senders);
      traffic.of(Flow.UPDATES_PUSHED).add(senders);
    }
    outgoing.updates().addReadings(senders, batch.tick(), sources.truth(), readers.length > 0);
    traffic.of(Flow.UPDATES_SENT).add(outgoing.updates());
    if (tellsTruth) {
      tell(outgoing.truth());
    }
    return outgoing;
  }

  public Traffic traffic() {
    return traffic;
  }

  /** Gives the link's true level. */
  public void trace(int link, IntConsumer cells) {
    sources.trace(link, cells);
  }

  private void tell(TickTruth truth) {
    truth.start(links, readers.length);
    byte[] levels = truth.levels();
    for (int link = 0; link < levels.length; link++) {
      levels[link] = (byte) sources.level(link);
    }
    for (int group = 0; group < readers.length; group++) {
      truth.readings()[group] = sources.reading(readers[group]);
    }
  }
}
