package dev.pullwise.model.link;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.TickTruth;
import dev.pullwise.model.internal.slot.Updates;
import dev.pullwise.model.measure.Referee;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Shows the scorer each slot's truth, and what the receiver held when that slot ended.
 *
 * <p>In virtual time that is all that the channel has passed on. By the wall clock a slot can end
 * before its updates arrive. The next tick then says how many ticks were missing, so a slot is
 * scored once that tick has passed, and without the updates that were still on their way.
 */
final class Scoring {
  private final Referee referee;
  private final boolean byTheClock;
  private final IntConsumer onScored;
  private final TickTruth truth = new TickTruth();
  private final Referee.Sources sources;

  /** What was passed on in each slot after {@link #arrivedSlot}. */
  private final Queue<Updates> onTheirWay = new ArrayDeque<>();

  /** For each slot that has ended and is not yet scored: the last tick that was back by then. */
  private final Queue<Integer> backByTheEnd = new ArrayDeque<>();

  private int endedSlot;
  private int arrivedSlot;
  private int truthSlot;
  private int scoredSlot;

  Scoring(Referee referee, FleetLinks links, boolean byTheClock, IntConsumer onScored) {
    this.referee = referee;
    this.byTheClock = byTheClock;
    this.onScored = onScored;
    // Without a truth on the tick, the measures are of what the receiver holds alone.
    truth.start(links.count(), 0);
    sources = truth.asSources(IntStream.range(0, links.count()).map(links::groupOf).toArray());
  }

  /** Takes a batch on its way to the sensors, which tells how the slot before it ended. */
  void hearReceiver(Batch batch) {
    if (byTheClock && batch.tick() != 1) {
      backByTheEnd.add(++endedSlot - batch.ticksMissing());
      scoreIfEnded();
    }
  }

  /**
   * Takes the links that paid for a message in the slot whose tick has come back, and their states.
   */
  void hearOpening(int[] paid, int[] states) {
    for (int link : paid) {
      referee.pulled(link);
    }
    referee.opened(states);
  }

  /** Takes a slot's truth, and the updates that the channel passes on in that slot. */
  void hearSensors(TickTruth ofTheSlot, Updates passedOn) {
    if (ofTheSlot.isPresent()) {
      truth.copy(ofTheSlot);
    }
    truthSlot++;
    if (byTheClock) {
      var copy = new Updates();
      copy.addUpdates(passedOn);
      onTheirWay.add(copy);
      scoreIfEnded();
    } else {
      deliver(passedOn);
      score();
    }
  }

  /** One truth waits at most, since the next comes back on the tick that ends the wait. */
  private void scoreIfEnded() {
    if (scoredSlot < truthSlot && !backByTheEnd.isEmpty()) {
      for (int back = backByTheEnd.remove(); arrivedSlot < back; arrivedSlot++) {
        deliver(onTheirWay.remove());
      }
      score();
    }
  }

  private void deliver(Updates updates) {
    for (int at = 0; at < updates.size(); at++) {
      referee.delivered(updates.link(at), updates.slot(at), updates.level(at), updates.reading(at));
    }
  }

  private void score() {
    referee.score(sources);
    onScored.accept(++scoredSlot);
  }
}
