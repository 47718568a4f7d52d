package dev.pullwise.actuation;

import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.node.Session;
import dev.pullwise.node.SlotClock;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Histogram;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;

/**
 * Ticks by the wall clock. A slot whose time is up is scored without its updates; they are used
 * when they come. Only slot 1 waits for its tick, which takes far longer than the rest while
 * classes load.
 */
final class WallClockRun extends DrivenRun {
  private final Session session;
  private final SlotClock clock;
  private final Histogram jitter;
  private boolean awaitsFirstTick;
  private boolean nextIsDue = true;

  WallClockRun(SlotDriver slots, Session session, SlotClock clock, Histogram jitter) {
    super(slots);
    this.session = session;
    this.clock = clock;
    this.jitter = jitter;
  }

  @Override
  public void onSlot(Role from, Batch batch) {
    if (slots.receive(batch) && batch.tick() == 1 && awaitsFirstTick) {
      clock.makeDue(2, System.nanoTime());
      nextIsDue = true;
    }
  }

  @Override
  public void proceed() {
    if (nextIsDue && slots.canOpen()) {
      nextIsDue = false;
      slots.open();
      long now = System.nanoTime();
      if (slots.slot() == 1) {
        clock.makeDue(1, now);
      }
      jitter.observe(clock.opens(slots.slot(), now));
      session.schedule(this::endSlot, clock.nanosUntil(slots.slot() + 1L, now));
    }
    slots.completeIfDone();
  }

  private void endSlot() {
    if (slots.isOpen() && slots.slot() == 1) {
      awaitsFirstTick = true;
      return;
    }
    if (slots.isOpen()) {
      session.counters().add(Count.OVERRUNS, 1);
      slots.close();
    }
    nextIsDue = true;
    proceed();
  }

  @Override
  public void finish(Result.Builder result) {
    slots.finish(result, clock.meanJitterSeconds(), clock.mostJitterSeconds());
  }
}
