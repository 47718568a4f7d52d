package dev.pullwise.actuation;

import dev.pullwise.node.Session;
import dev.pullwise.node.SlotFrame;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Histogram;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import java.util.DoubleSummaryStatistics;

/**
 * Ticks by the wall clock. Slot n is due n - 1 durations after the start, whatever happened before,
 * so the schedule cannot drift. A slot whose time is up is scored without its updates; they are
 * used when they come. Only slot 1 waits for its tick, which takes far longer than the rest while
 * classes load.
 */
final class WallClockRun extends DrivenRun {
  private final Session session;
  private final long slotNanos;
  private final Histogram jitter;
  private final DoubleSummaryStatistics lateness = new DoubleSummaryStatistics();
  private long startNanos;
  private boolean awaitsFirstTick;
  private boolean nextIsDue = true;

  WallClockRun(SlotDriver slots, Session session, long slotNanos, Histogram jitter) {
    super(slots);
    this.session = session;
    this.slotNanos = slotNanos;
    this.jitter = jitter;
  }

  @Override
  public void onSlot(Role from, SlotFrame frame) {
    if (!slots.receive(frame)) {
      session.counters().add(Count.UPDATES_LATE, frame.updates());
    } else if (frame.tick() == 1 && awaitsFirstTick) {
      startNanos = System.nanoTime() - slotNanos;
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
        startNanos = now;
      }
      long sinceDue = now - startNanos - (slots.slot() - 1) * slotNanos;
      lateness.accept(sinceDue / 1e9);
      jitter.observe(sinceDue / 1e9);
      session.schedule(this::endSlot, slotNanos - sinceDue);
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
    result.setScored(slots.result(lateness.getAverage(), lateness.getMax()));
  }
}
