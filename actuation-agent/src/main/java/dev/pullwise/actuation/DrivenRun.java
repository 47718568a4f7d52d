package dev.pullwise.actuation;

import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.node.Agent;
import dev.pullwise.proto.Status;

/** What runs in virtual time and by the wall clock have in common. */
abstract class DrivenRun implements Agent.Run {
  final SlotDriver slots;

  DrivenRun(SlotDriver slots) {
    this.slots = slots;
  }

  @Override
  public final void onGrant(int slot) {
    slots.grant(slot);
    proceed();
  }

  @Override
  public final void onStop() {
    slots.stop();
    proceed();
  }

  @Override
  public final Traffic traffic() {
    return slots.traffic();
  }

  @Override
  public final void describe(Status.Builder status) {
    slots.describe(status);
  }
}
