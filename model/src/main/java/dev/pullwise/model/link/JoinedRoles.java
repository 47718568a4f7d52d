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
    for (int query = 0; query < queries; query++) {
      sensing.answer(actuation.queriedLink(query), channel, actuation);
    }
    if (pushing != null) {
      push(pushing);
    }
    channel.judge(sensing.truth());
    actuation.closeSlot();
  }

  private void push(PushingSensors sensors) {
    int updates = sensors.step(sensing.truth());
    actuation.payForPushes(sensors::sendingLink, updates);
    for (int update = 0; update < updates; update++) {
      sensing.send(sensors.sendingLink(update), channel, actuation);
    }
    actuation.sendAcks(sensors::ack);
  }
}
