package dev.pullwise.model.link;

import dev.pullwise.model.RandomStream;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Generators;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/** Loses messages on their way to the sensors: queries, and under push acks. */
final class QueryLoss {
  private final Generators generators;
  private final long[] thresholds;
  private final int[] isLost;
  private final Batch lost = new Batch();
  private final Batch passed = new Batch();

  /** The links whose query was lost, for each slot whose tick is yet to come back. */
  private final Queue<int[]> unanswered = new ArrayDeque<>();

  QueryLoss(List<ChannelRole.Impairment> perGroup, FleetLinks links) {
    generators = Generators.ofLinks(RandomStream.QUERY_LOSS, links);
    thresholds = new long[links.count()];
    Arrays.setAll(
        thresholds, link -> Generators.threshold(perGroup.get(links.groupOf(link)).queryLoss()));
    isLost = new int[thresholds.length];
  }

  /** Draws for every link, asked or not, and returns what gets through. */
  Batch pass(Batch batch) {
    long[] under = generators.nextUnder(thresholds);
    Arrays.setAll(isLost, link -> (int) -under[link]);
    pick(batch, 0, passed);
    pick(batch, 1, lost);
    unanswered.add(lost.queries().copyOfLinks());
    return passed;
  }

  /** What the last batch lost. */
  Batch lost() {
    return lost;
  }

  /** The links whose query was lost in the slot whose tick has just come back. */
  int[] takeUnanswered() {
    return unanswered.remove();
  }

  private void pick(Batch from, int wanted, Batch into) {
    into.reset(from.tick());
    into.queries().addWhere(from.queries(), isLost, wanted);
    into.acks().addWhere(from.acks(), isLost, wanted);
  }
}
