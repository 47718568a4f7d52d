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
 * meets the same losses and delays.
 */
final class UpdateFates {
  static final int LOST = -1;

  /** For each link, the delay in this slot, or {@link #LOST}. */
  final int[] delayOrLost;

  /** Independent losses are drawn all at once, each against its link's threshold. */
  private final Generators generators;

  private final long[] thresholds;

  /** The links whose loss is a formula, and for each of those the threshold in each state. */
  private final int[] withFormula;

  private final long[][] thresholdsByState;

  /** The links whose loss has a memory, and what draws it. */
  private final int[] withMemory;

  private final Loss.Fate[] fates;

  private final Delay[] delays;
  private final int[] leastDelay;

  /** The links whose delay varies. */
  private final int[] withJitter;

  private final UniformRandomProvider[] jitter;

  UpdateFates(List<ChannelRole.Impairment> perGroup, FleetLinks links) {
    delayOrLost = new int[links.count()];
    delays =
        links.perLink(perGroup.stream().map(ChannelRole.Impairment::delay).toList(), Delay[]::new);
    leastDelay = Arrays.stream(delays).mapToInt(Delay::minSlots).toArray();
    withJitter =
        IntStream.range(0, delays.length)
            .filter(link -> delays[link].maxSlots() > leastDelay[link])
            .toArray();
    jitter =
        Arrays.stream(withJitter)
            .mapToObj(link -> links.stream(Streams.DELAY, links.leaderOf(link)))
            .toArray(UniformRandomProvider[]::new);
    Loss[] losses =
        links.perLink(perGroup.stream().map(ChannelRole.Impairment::loss).toList(), Loss[]::new);
    generators = Generators.ofLinks(RandomStream.LOSS, links);
    thresholds =
        IntStream.range(0, losses.length)
            .mapToLong(
                link ->
                    losses[link] instanceof Loss.Independent independent
                        ? Generators.threshold(independent.mean())
                        : 0)
            .toArray();
    List<long[]> byGroup =
        perGroup.stream()
            .map(ChannelRole.Impairment::states)
            .map(
                states ->
                    IntStream.range(0, states.size())
                        .mapToLong(state -> Generators.threshold(states.loss(state, 0)))
                        .toArray())
            .toList();
    withFormula =
        IntStream.range(0, losses.length)
            .filter(link -> perGroup.get(links.groupOf(link)).states().hasLossFormula())
            .toArray();
    thresholdsByState =
        Arrays.stream(withFormula)
            .mapToObj(link -> byGroup.get(links.groupOf(link)))
            .toArray(long[][]::new);
    withMemory =
        IntStream.range(0, losses.length)
            .filter(link -> !(losses[link] instanceof Loss.Independent))
            .toArray();
    fates =
        Arrays.stream(withMemory)
            .map(links::leaderOf)
            .mapToObj(
                leader ->
                    losses[leader].start(links.stream(Streams.LOSS, leader), links.turnOf(leader)))
            .toArray(Loss.Fate[]::new);
  }

  /** Takes the state of each link's variables in the next slot. */
  void setStates(int[] states) {
    for (int index = 0; index < withFormula.length; index++) {
      thresholds[withFormula[index]] = thresholdsByState[index][states[withFormula[index]]];
    }
  }

  void nextSlot() {
    if (withMemory.length < thresholds.length) {
      long[] lost = generators.nextUnder(thresholds);
      for (int link = 0; link < lost.length; link++) {
        delayOrLost[link] = leastDelay[link] | (int) lost[link];
      }
    }
    for (int index = 0; index < withMemory.length; index++) {
      int link = withMemory[index];
      delayOrLost[link] = leastDelay[link] | fates[index].nextSlotAsMask();
    }
    for (int index = 0; index < withJitter.length; index++) {
      int link = withJitter[index];
      int extra = jitter[index].nextInt(delays[link].maxSlots() - leastDelay[link] + 1);
      delayOrLost[link] += delayOrLost[link] == LOST ? 0 : extra;
    }
  }
}
