package dev.pullwise.model.link;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Traffic;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The three roles in one thread, handing each other their batches by a call. Over sockets the
 * agents make the same five calls, with Netty in between.
 */
@API(status = INTERNAL)
public record SlotLoop(SensingStep sensing, ChannelStep channel, ActuationRole actuation) {
  public void runSlots(int count) {
    for (int slot = 0; slot < count; slot++) {
      actuation.take(goRound(actuation.ask()));
      actuation.closeSlot();
    }
  }

  /** Ends the run. The last acks go round, so that every hop has counted them. */
  public void finish() {
    goRound(actuation.tickAlone(Batch.CLOSING));
    channel.finish();
  }

  /** What each role has counted. */
  public List<Traffic> traffic() {
    return List.of(sensing.traffic(), channel.traffic(), actuation.traffic());
  }

  private Batch goRound(Batch queries) {
    return channel.toReceiver(sensing.answer(channel.toSensors(queries)));
  }
}
