package dev.pullwise.model.link;

/** The three roles joined in memory. Over sockets the same objects get the same calls. */
public record JoinedRoles(SensingRole sensing, ChannelRole channel, ActuationRole actuation) {
  public void runSlots(int count) {
    for (int slot = 0; slot < count; slot++) {
      runSlot();
    }
  }

  private void runSlot() {
    int queries = actuation.openSlot();
    sensing.step();
    channel.step(actuation);
    for (int query = 0; query < queries; query++) {
      sensing.answer(actuation.queriedLink(query), channel, actuation);
    }
    channel.judge(sensing.truth());
    actuation.closeSlot();
  }
}
