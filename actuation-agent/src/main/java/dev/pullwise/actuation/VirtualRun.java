package dev.pullwise.actuation;

import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.schedule.Listening;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import org.jspecify.annotations.Nullable;

/**
 * Ticks as fast as the tick comes back. A slot in which no update can arrive is scored without
 * waiting: its tick still crosses the wire, but in one write with those that follow.
 *
 * <p>Under push any slot may bring an update. Without acks nothing that the sensors do depends on
 * this end, so the ticks run ahead and each slot is scored as its tick comes back.
 */
final class VirtualRun extends DrivenRun {
  private final int maxDelaySlots;
  private final @Nullable Listening listening;
  private int mayReceiveUntil;

  VirtualRun(SlotDriver slots, ActuationPlan plan) {
    super(slots);
    maxDelaySlots = plan.maxDelaySlots();
    listening = plan.orders().schedule() instanceof Listening listens ? listens : null;
  }

  @Override
  public void onSlot(Role from, Batch batch) {
    slots.receive(batch);
  }

  @Override
  public void proceed() {
    while (slots.canOpen()) {
      if (listening != null && !listening.acknowledges()) {
        slots.sendAhead();
        continue;
      }
      if (slots.open() > 0 || listening != null) {
        mayReceiveUntil = slots.slot() + maxDelaySlots;
      }
      if (slots.slot() > mayReceiveUntil) {
        slots.close();
      }
    }
    slots.completeIfDone();
  }

  @Override
  public void finish(Result.Builder result) {
    slots.finish(result, 0, 0);
  }
}
