package dev.pullwise.model.link;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Flow;
import dev.pullwise.model.internal.slot.Messages;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.model.internal.slot.Updates;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.model.measure.Spread;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The channel emulator's part of a slot. Every message crosses it: it drops queries and acks, and
 * drops or delays updates, by random draws that do not depend on the policy. It holds the scorer,
 * if there is one, so that the truth never has to reach the receiver.
 */
@API(status = INTERNAL)
public final class ChannelStep {
  /**
   * All that the channel is told.
   *
   * @param impairments for each group of sensors
   * @param byTheClock whether each tick says how the slot before it ended
   */
  public record Orders(
      List<ChannelRole.Impairment> impairments, @Nullable Referee referee, boolean byTheClock) {}

  /** What a tick said on its way to the sensors: the links asked, and the states of all. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Opening(int[] asked, int[] states) {}

  private final Orders orders;
  private final UpdateFates fates;
  private final @Nullable QueryLoss queryLoss;
  private final DelayQueue inFlight;
  private final @Nullable Scoring scoring;
  private final IntConsumer onSlotDone;
  private final Traffic traffic;
  private final Batch outgoing = new Batch();
  private final Messages dropped = new Messages();
  private final boolean keepsOpenings;

  /** For each tick that is yet to come back, if the loss or the scorer needs it. */
  private final Queue<Opening> openings = new ArrayDeque<>();

  private int slot;

  /** Tells {@code onSlotDone} of each slot once it is scored, which is the time to trace it. */
  public ChannelStep(Orders orders, FleetLinks links, IntConsumer onSlotDone) {
    this.orders = orders;
    this.onSlotDone = onSlotDone;
    List<ChannelRole.Impairment> impairments = orders.impairments();
    fates = new UpdateFates(impairments, links);
    queryLoss =
        impairments.stream().anyMatch(each -> each.queryLoss() > 0)
            ? new QueryLoss(impairments, links)
            : null;
    inFlight =
        new DelayQueue(
            impairments.stream().mapToInt(each -> each.delay().maxSlots()).max().orElse(0));
    Referee referee = orders.referee();
    scoring = referee == null ? null : new Scoring(referee, links, orders.byTheClock(), onSlotDone);
    traffic = new Traffic(links);
    keepsOpenings =
        (referee != null && referee.needsOpenings())
            || impairments.stream().anyMatch(each -> each.states().hasLossFormula());
  }

  /** Takes the receiver's queries and acks, and returns those that reach the sensors. */
  public Batch toSensors(Batch batch) {
    if (scoring != null) {
      scoring.hearReceiver(batch);
    }
    if (keepsOpenings && !batch.isClosing()) {
      openings.add(new Opening(batch.queries().copyOfLinks(), batch.states().get().clone()));
    }
    batch.states().clear();
    Batch passed = batch;
    if (queryLoss != null) {
      passed = queryLoss.pass(batch);
      traffic.of(Flow.QUERIES_DROPPED).add(queryLoss.lost().queries());
      traffic.of(Flow.ACKS_DROPPED).add(queryLoss.lost().acks());
    }
    traffic.of(Flow.QUERIES_FORWARDED).add(passed.queries());
    traffic.of(Flow.ACKS_FORWARDED).add(passed.acks());
    return passed;
  }

  /** Takes the sensors' updates, and returns those that arrive in this slot, without the truth. */
  public Batch toReceiver(Batch batch) {
    outgoing.reset(batch.tick());
    if (batch.isClosing()) {
      return outgoing;
    }
    if (keepsOpenings) {
      Opening opening = openings.remove();
      fates.setStates(opening.states());
      if (scoring != null) {
        scoring.hearOpening(
            batch.pushed().size() > 0 ? batch.pushed().copyOfLinks() : opening.asked(),
            opening.states());
      }
    }
    nextSlot(outgoing.updates());
    if (queryLoss != null) {
      for (int link : queryLoss.takeUnanswered()) {
        fates.delayOrLost[link] = UpdateFates.LOST;
      }
    }
    carry(batch.updates(), outgoing.updates());
    outgoing.pushed().addAll(batch.pushed(), slot);
    traffic.of(Flow.UPDATES_FORWARDED).add(outgoing.updates());
    if (scoring == null) {
      onSlotDone.accept(slot);
    } else {
      scoring.hearSensors(batch.truth(), outgoing.updates());
    }
    return outgoing;
  }

  /** Ends the run, by counting what will never arrive. */
  public void finish() {
    traffic.of(Flow.UPDATES_LEFT_IN_FLIGHT).add(inFlight());
  }

  public Traffic traffic() {
    return traffic;
  }

  /** The slots whose updates it has carried. */
  public int slot() {
    return slot;
  }

  /** As {@link Referee#keepSpreads}, and empty without a scorer. */
  public Map<NamedMeasure, Spread> keepSpreads() {
    Referee referee = orders.referee();
    return referee == null ? Map.of() : referee.keepSpreads();
  }

  /** As {@link Referee#sums}, and empty without a scorer. */
  public Map<String, double[]> refereed() {
    Referee referee = orders.referee();
    return referee == null ? Map.of() : referee.sums();
  }

  /** Gives 1 if this slot lost the link's query or would lose its update, then the delay. */
  public void trace(int link, IntConsumer cells) {
    cells.accept(fates.delayOrLost[link] == UpdateFates.LOST ? 1 : 0);
    cells.accept(Math.max(0, fates.delayOrLost[link]));
  }

  /** As {@link Referee#trace}, and nothing without a scorer. */
  public void traceReadings(int link, DoubleConsumer readings) {
    Referee referee = orders.referee();
    if (referee != null) {
      referee.trace(link, readings);
    }
  }

  /** Draws the next slot's losses and delays, and adds the delayed updates that are due in it. */
  void nextSlot(Updates arrivals) {
    fates.nextSlot();
    inFlight.release(++slot, arrivals);
  }

  /** Drops or holds each update, or adds it to the arrivals. */
  void carry(Updates updates, Updates arrivals) {
    int[] delayOrLost = fates.delayOrLost;
    for (int at = 0; updates.anyFailed() && at < updates.size(); at++) {
      delayOrLost[updates.link(at)] |= updates.failed(at) ? UpdateFates.LOST : 0;
    }
    int before = arrivals.size();
    dropped.clear();
    arrivals.addPassing(updates, slot, delayOrLost, dropped);
    boolean anyDelayed = arrivals.size() - before + dropped.size() < updates.size();
    for (int at = 0; anyDelayed && at < updates.size(); at++) {
      int delaySlots = delayOrLost[updates.link(at)];
      if (delaySlots > 0) {
        inFlight
            .dueIn(slot + delaySlots)
            .add(updates.link(at), slot, updates.level(at), updates.reading(at));
      }
    }
    traffic.of(Flow.UPDATES_CARRIED).add(updates);
    traffic.of(Flow.UPDATES_DROPPED).add(dropped);
  }

  /** The updates that the last slot dropped. */
  Messages dropped() {
    return dropped;
  }

  Updates inFlight() {
    return inFlight.contents();
  }
}
