package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Streams;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Messages;
import dev.pullwise.model.measure.Referee;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The sensing agent's logic under push. Each sensor has a sender, and each link a budget of its
 * own. A shared link sends when any of its sensors would.
 */
@API(status = INTERNAL)
public final class PushingSensors {
  private final PushRule.Sender[] senders;
  private final PushAllowance[] budgets;
  private final double[][] typical;

  /** Each link's latest sends, as many as can be in flight at once. */
  private final int[][] sentLevels;

  private final int[][] sentSlots;
  private final double[][] sentReadings;
  private final int[] ackedSlot;

  private final int[] pushed;

  private final FleetLinks links;
  private final int[] leaders;
  private final double[] readings;
  private final boolean[] wanted;

  private int slot;

  public PushingSensors(List<PushOrders> perGroup, FleetLinks links, int slots) {
    PushOrders[] orders = links.perLink(perGroup, PushOrders[]::new);

    typical =
        links.perLink(
            perGroup.stream()
                .map(each -> each.readings().stream().mapToDouble(reading -> reading).toArray())
                .toList(),
            double[][]::new);
    budgets =
        Arrays.stream(orders)
            .map(each -> new PushAllowance(each.share(), slots))
            .toArray(PushAllowance[]::new);
    senders = new PushRule.Sender[orders.length];
    Arrays.setAll(
        senders,
        link ->
            orders[link]
                .rule()
                .start(budgets[links.leaderOf(link)], links.stream(Streams.POLICY, link)));
    sentLevels =
        Arrays.stream(orders)
            .map(each -> new int[Math.min(slots, each.delaySlots()) + 1])
            .toArray(int[][]::new);
    sentReadings =
        Arrays.stream(sentLevels).map(levels -> new double[levels.length]).toArray(double[][]::new);
    sentSlots = Arrays.stream(sentLevels).map(int[]::clone).toArray(int[][]::new);
    ackedSlot = new int[orders.length];

    pushed = new int[orders.length];

    this.links = links;
    leaders = IntStream.range(0, orders.length).map(links::leaderOf).toArray();
    readings = new double[orders.length];
    wanted = new boolean[orders.length];
  }

  /**
   * Moves to the next slot, shows each sensor its acks and its own source, and lists those that
   * send.
   */
  public void step(Messages acks, Referee.Sources sources, Messages sending) {
    for (int at = 0; at < acks.size(); at++) {
      ack(acks.link(at), acks.slot(at));
    }
    slot++;
    for (int link = 0; link < senders.length; link++) {
      int level = sources.level(link);
      double own = sources.reading(link);
      readings[link] = Double.isNaN(own) ? typical[link][level] : own;
      budgets[link].step();
      wanted[link] = false;
      wanted[leaders[link]] |= senders[link].wants(slot, level, readings[link]);
    }
    for (int link = 0; link < senders.length; link++) {
      wanted[link] =
          leaders[link] == link
              ? wanted[link] && budgets[link].pay(links, link)
              : wanted[leaders[link]];
      if (wanted[link]) {
        senders[link].sent(slot, readings[link]);
        int at = pushed[link] % sentSlots[link].length;
        sentSlots[link][at] = slot;
        sentLevels[link][at] = sources.level(link);
        sentReadings[link][at] = readings[link];
        pushed[link]++;
        sending.add(link, slot);
      }
    }
  }

  /** Ignores an ack that is stale, or that the wall clock has held up until it is forgotten. */
  private void ack(int link, int sampledSlot) {
    for (int at = 0; at < sentSlots[link].length && sampledSlot > ackedSlot[link]; at++) {
      if (sentSlots[link][at] == sampledSlot) {
        ackedSlot[link] = sampledSlot;
        senders[link].acked(sampledSlot, sentLevels[link][at], sentReadings[link][at]);
      }
    }
  }
}
