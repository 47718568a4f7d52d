package dev.pullwise.channel;

import com.google.protobuf.ByteString;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Links;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.node.Agent;
import dev.pullwise.node.AgentProcess;
import dev.pullwise.node.Session;
import dev.pullwise.proto.ChannelSetup;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import java.io.IOException;

/** Forwards queries as they are, and drops or delays the updates that come back. */
public final class ChannelEmulator implements Agent {
  /** This agent's part of a scenario, for the wire. */
  public static ChannelSetup setup(Loss loss, Delay delay) {
    var setup =
        ChannelSetup.newBuilder()
            .setMinDelaySlots(delay.minSlots())
            .setMaxDelaySlots(delay.maxSlots());
    if (loss instanceof Loss.GilbertElliott bursty) {
      setup.setBursty(
          ChannelSetup.Bursty.newBuilder()
              .setGoodToBad(bursty.goodToBad())
              .setBadToGood(bursty.badToGood())
              .setWhenGood(bursty.whenGood())
              .setWhenBad(bursty.whenBad()));
    } else if (loss instanceof Loss.Replayed replayed) {
      setup.setReplay(ByteString.copyFrom(replayed.losses().bytes()));
    } else {
      setup.setIndependent(loss.mean());
    }
    return setup.build();
  }

  @Override
  public Role role() {
    return Role.CHANNEL_EMULATOR;
  }

  @Override
  public Run begin(Setup setup, Session session) {
    ChannelSetup part = setup.getChannel();
    ChannelSetup.Bursty bursty = part.getBursty();
    Loss loss =
        switch (part.getLossCase()) {
          case INDEPENDENT -> new Loss.Independent(part.getIndependent());
          case BURSTY ->
              new Loss.GilbertElliott(
                  bursty.getGoodToBad(),
                  bursty.getBadToGood(),
                  bursty.getWhenGood(),
                  bursty.getWhenBad());
          case REPLAY -> new Loss.Replayed(new Recording(part.getReplay().toByteArray()));
          case LOSS_NOT_SET -> throw new IllegalArgumentException("The setup names no loss.");
        };
    var delay = new Delay(part.getMinDelaySlots(), part.getMaxDelaySlots());
    return new ChannelRun(
        new ChannelRole(loss, delay, new Links(setup.getSeed(), 0, setup.getReplications())),
        setup,
        session);
  }

  public static void main(String[] arguments) throws IOException {
    AgentProcess.serveSpawned(Role.CHANNEL_EMULATOR, metrics -> new ChannelEmulator(), arguments);
  }
}
