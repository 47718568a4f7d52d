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

  /** The losses that are independent are drawn all at once, each against its link's bar. */
  private final Generators generators;

  private final long[] bars;

  /** The links whose loss is a formula, and for each of those the bar in each state. */
  private final int[] following;

  private final long[][] barsByState;

  /** The links whose loss has a memory, and what draws it. */
  private final int[] remembering;

  private final Loss.Fate[] fates;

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
    generators = Generators.ofLinks(RandomStream.LOSS, links);
    bars =
        IntStream.range(0, losses.length)
            .mapToLong(
                link ->
                    losses[link] instanceof Loss.Independent independent
                        ? Generators.bar(independent.mean())
                        : 0)
            .toArray();
    List<long[]> byGroup =
        perGroup.stream()
            .map(ChannelRole.Impairment::states)
            .map(
                states ->
                    IntStream.range(0, states.size())
                        .mapToLong(state -> Generators.bar(states.loss(state, 0)))
                        .toArray())
            .toList();
    following =
        IntStream.range(0, losses.length)
            .filter(link -> perGroup.get(links.groupOf(link)).states().hasLossFormula())
            .toArray();
    barsByState =
        Arrays.stream(following)
            .mapToObj(link -> byGroup.get(links.groupOf(link)))
            .toArray(long[][]::new);
    remembering =
        IntStream.range(0, losses.length)
            .filter(link -> !(losses[link] instanceof Loss.Independent))
            .toArray();
    fates =
        Arrays.stream(remembering)
            .map(links::leaderOf)
            .mapToObj(
                leader ->
                    losses[leader].start(links.stream(Streams.LOSS, leader), links.turnOf(leader)))
            .toArray(Loss.Fate[]::new);
  }

  /** Takes the state of each link's variables in the next slot. */
  void follow(int[] states) {
    for (int index = 0; index < following.length; index++) {
      bars[following[index]] = barsByState[index][states[following[index]]];
    }
  }

  void nextSlot() {
    if (remembering.length < bars.length) {
      long[] lost = generators.nextUnder(bars);
      for (int link = 0; link < lost.length; link++) {
        delayOrLost[link] = leastDelay[link] | (int) lost[link];
      }
    }
    for (int index = 0; index < remembering.length; index++) {
      int link = remembering[index];
      delayOrLost[link] = leastDelay[link] | fates[index].nextSlotAsMask();
    }
    for (int index = 0; index < jittery.length; index++) {
      int link = jittery[index];
      int extra = jitter[index].nextInt(delays[link].maxSlots() - leastDelay[link] + 1);
      delayOrLost[link] += delayOrLost[link] == LOST ? 0 : extra;
    }
  }
}
