package dev.pullwise.model.link;

import dev.pullwise.model.push.PushingSensors;
import org.jspecify.annotations.Nullable;

/**
 * The three roles joined in memory.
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
    var sensors = new SensingStep(sensing, pushing, !channel.refereed().isEmpty(), channel.links());
    new SlotLoop(sensors, channel.asStep(), actuation).runSlots(count);
    sensing.addCounts(sensors.traffic());
  }
}
