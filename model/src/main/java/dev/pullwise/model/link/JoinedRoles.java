package dev.pullwise.model.link;

import dev.pullwise.model.push.PushingSensors;
import org.jspecify.annotations.Nullable;

/**
 * The three roles joined in memory. Over sockets the same objects get the same calls.
 *
 * @param pushing null if the actuation agent pulls
 */
public record JoinedRoles(
    SensingRole sensing,
    ChannelRole channel,
    ActuationRole actuation,
    @Nullable PushingSensors pushing) {
  public JoinedRoles(SensingRole sensing, ChannelRole channel, ActuationRole actuation) {
    this(sensing, channel, actuation, null);
  }

  public void runSlots(int count) {
    for (int slot = 0; slot < count; slot++) {
      runSlot();
    }
  }

  private void runSlot() {
    int queries = actuation.openSlot();
    sensing.step();
    channel.step(actuation);
    sensing.answer(queries, actuation::queriedLink, channel, actuation);
    if (pushing != null) {
      push(pushing);
    }
    channel.judge(sensing.truth());
    actuation.closeSlot();
  }

  private void push(PushingSensors sensors) {
    int updates = sensors.step(sensing.truth());
    actuation.payForPushes(sensors::sendingLink, updates);
    sensing.send(updates, sensors::sendingLink, channel, actuation);
    actuation.sendAcks(sensors::ack);
  }
}
