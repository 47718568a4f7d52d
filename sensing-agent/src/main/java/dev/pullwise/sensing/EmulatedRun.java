package dev.pullwise.sensing;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.model.link.SensingStep;
import dev.pullwise.node.Agent;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Session;
import dev.pullwise.node.wire.BatchChecks;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.Status;

/** A run on Markov sources and replays. */
final class EmulatedRun implements Agent.Run {
  private final Session session;
  private final BatchChecks checks;
  private final SensingStep step;
  private final boolean pushes;
  private int slot;

  EmulatedRun(Setup setup, Session session) {
    this.session = session;
    FleetLinks links = Codecs.links(setup);
    checks = new BatchChecks(links);
    pushes = setup.getSensing().hasPush();
    step = SensingCodec.decode(setup, links);
  }

  @Override
  public void onSlot(Role from, Batch batch) {
    boolean closing = pushes && batch.isClosing();
    checks.towardSensors(batch, closing ? Batch.CLOSING : ++slot);
    Batch reply = step.answer(batch);
    // On the wire the updates themselves say who pushed.
    reply.pushed().clear();
    session.send(Role.CHANNEL_EMULATOR, reply);
    if (!closing) {
      session.trace().add(slot, step::trace);
    }
  }

  @Override
  public Traffic traffic() {
    return step.traffic();
  }

  @Override
  public void describe(Status.Builder status) {
    status.setSlot(slot);
  }
}
