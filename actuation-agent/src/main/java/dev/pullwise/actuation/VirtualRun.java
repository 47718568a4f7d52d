package dev.pullwise.actuation;

import dev.pullwise.node.wire.SlotFrame;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;

/**
 * Ticks as fast as the tick comes back. A slot in which no update can arrive is scored without
 * waiting: its tick still crosses the wire, but in one write with those that follow.
 */
final class VirtualRun extends DrivenRun {
  private final int maxDelaySlots;
  private int mayReceiveUntil;

  VirtualRun(SlotDriver slots, int maxDelaySlots) {
    super(slots);
    this.maxDelaySlots = maxDelaySlots;
  }

  @Override
  public void onSlot(Role from, SlotFrame frame) {
    slots.receive(frame);
  }

  @Override
  public void proceed() {
    while (slots.canOpen()) {
      if (slots.open() > 0) {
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
