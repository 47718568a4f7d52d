package dev.pullwise.model.link;

import dev.pullwise.model.RandomStream;
import dev.pullwise.model.Streams;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Generators;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * What an update would meet on each link, slot by slot. Silent slots draw too, so that every policy
 * meets the same luck.
 */
final class UpdateFates {
  static final int LOST = -1;

  /** For each link, the delay in this slot, or {@link #LOST}. */
  final int[] delayOrLost;

  private final Runnable drawLosses;
  private final Delay[] delays;
  private final int[] leastDelay;

  /** The links whose delay varies. */
  private final int[] jittery;

  private final UniformRandomProvider[] jitter;

  UpdateFates(List<ChannelRole.Impairment> perGroup, FleetLinks links) {
    delayOrLost = new int[links.count()];
    delays =
        links.perLink(perGroup.stream().map(ChannelRole.Impairment::delay).toList(), Delay[]::new);
    leastDelay = Arrays.stream(delays).mapToInt(Delay::minSlots).toArray();
    jittery =
        IntStream.range(0, delays.length)
            .filter(link -> delays[link].maxSlots() > leastDelay[link])
            .toArray();
    jitter =
        Arrays.stream(jittery)
            .mapToObj(link -> links.stream(Streams.DELAY, links.leaderOf(link)))
            .toArray(UniformRandomProvider[]::new);
    Loss[] losses =
        links.perLink(perGroup.stream().map(ChannelRole.Impairment::loss).toList(), Loss[]::new);
    drawLosses =
        Arrays.stream(losses).allMatch(Loss.Independent.class::isInstance)
            ? allAtOnce(losses, links)
            : linkByLink(losses, links);
  }

  void nextSlot() {
    drawLosses.run();
    for (int index = 0; index < jittery.length; index++) {
      int link = jittery[index];
      int extra = jitter[index].nextInt(delays[link].maxSlots() - leastDelay[link] + 1);
      delayOrLost[link] += delayOrLost[link] == LOST ? 0 : extra;
    }
  }

  /** Gives the same fates as {@link #linkByLink}, several times as fast. */
  private Runnable allAtOnce(Loss[] losses, FleetLinks links) {
    Generators generators = Generators.ofLinks(RandomStream.LOSS, links);
    long[] bars = Arrays.stream(losses).mapToLong(loss -> Generators.bar(loss.mean())).toArray();
    return () -> {
      long[] lost = generators.nextUnder(bars);
      for (int link = 0; link < lost.length; link++) {
        delayOrLost[link] = leastDelay[link] | (int) lost[link];
      }
    };
  }

  private Runnable linkByLink(Loss[] losses, FleetLinks links) {
    var fates = new Loss.Fate[losses.length];
    for (int link = 0; link < fates.length; link++) {
      int leader = links.leaderOf(link);
      fates[link] = losses[link].start(links.stream(Streams.LOSS, leader), links.turnOf(leader));
    }
    return () -> {
      for (int link = 0; link < fates.length; link++) {
        delayOrLost[link] = leastDelay[link] | fates[link].nextSlotAsMask();
      }
    };
  }
}
