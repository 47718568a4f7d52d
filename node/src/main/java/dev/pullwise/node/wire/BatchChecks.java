package dev.pullwise.node.wire;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Messages;
import dev.pullwise.model.internal.slot.TickTruth;
import dev.pullwise.model.internal.slot.Updates;

/** Holds a neighbour's batches to the protocol, before a role's step sees them. */
public final class BatchChecks {
  private final int links;
  private final int groups;
  private final int[] levelsBySensor;

  public BatchChecks(FleetLinks links) {
    this.links = links.count();
    groups = links.roster().groups().size();
    levelsBySensor = links.roster().levels();
  }

  /** Refuses anything but the queries and acks of the slot that is due. */
  public void towardSensors(Batch batch, int dueSlot) {
    PeerException.checkTick(batch.tick(), dueSlot);
    if (batch.updates().size() > 0) {
      throw PeerException.brokeProtocol("it sent an update toward the sensing agent");
    }
    checkRange(batch.acks());
    checkRange(batch.queries());
    checkRising(batch.queries(), "its queries are not in rising order of link");
  }

  /** Refuses anything but updates within range, with the tick that is due. */
  public void towardReceiver(Batch batch, int dueSlot) {
    PeerException.checkTick(batch.tick(), dueSlot);
    if (batch.queries().size() > 0) {
      throw PeerException.brokeProtocol("it sent a query toward the actuation agent");
    }
    checkRange(batch.pushed());
    checkRising(batch.pushed(), "its pushed links are not in rising order");
    Updates updates = batch.updates();
    for (int index = 0; index < updates.size(); index++) {
      int link = updates.link(index);
      PeerException.checkBelow("link", link, links);
      int sensor = levelsBySensor.length == 1 ? 0 : link % levelsBySensor.length;
      PeerException.checkBelow("level", updates.level(index), levelsBySensor[sensor]);
    }
  }

  /** Refuses a tick without a level in range for every link. */
  public void hasTruth(Batch batch) {
    TickTruth truth = batch.truth();
    byte[] levels = truth.levels();
    if (!truth.isPresent()
        || levels.length != links
        || (truth.readings().length != 0 && truth.readings().length != groups)) {
      throw PeerException.brokeProtocol("its tick lacks the truth of some links");
    }
    for (int link = 0, sensor = 0; link < links; link++) {
      PeerException.checkBelow("level", Byte.toUnsignedInt(levels[link]), levelsBySensor[sensor]);
      sensor = sensor + 1 == levelsBySensor.length ? 0 : sensor + 1;
    }
  }

  /** Refuses a tick without a state in range for every link, given how many each sensor has. */
  public void hasStates(Batch batch, int[] statesBySensor) {
    int[] states = batch.states().get();
    if (states.length != links) {
      throw PeerException.brokeProtocol("its tick lacks the state of some links");
    }
    for (int link = 0, sensor = 0; link < links; link++) {
      PeerException.checkBelow("state", states[link], statesBySensor[sensor]);
      sensor = sensor + 1 == statesBySensor.length ? 0 : sensor + 1;
    }
  }

  private void checkRange(Messages messages) {
    for (int index = 0; index < messages.size(); index++) {
      PeerException.checkBelow("link", messages.link(index), links);
    }
  }

  private static void checkRising(Messages messages, String otherwise) {
    for (int index = 1; index < messages.size(); index++) {
      if (messages.link(index) <= messages.link(index - 1)) {
        throw PeerException.brokeProtocol(otherwise);
      }
    }
  }
}
