package dev.pullwise.experiment.plan;

import dev.pullwise.actuation.ActuationPlan;
import dev.pullwise.channel.ChannelEmulator;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.JoinedRoles;
import dev.pullwise.model.link.Links;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.TraceRequest;
import dev.pullwise.sensing.SensingAgent;
import org.jspecify.annotations.Nullable;

/**
 * One policy on one scenario, with nothing left to decide.
 *
 * @param traced the first slots of the first links, to be reported one by one
 */
public record Job(
    long seed,
    int slots,
    int replications,
    Transitions transitions,
    @Nullable Recording replay,
    Loss loss,
    Delay delay,
    ActuationPlan plan,
    Traced traced) {
  /** How much of a run is traced. */
  public record Traced(int links, int slots) {
    public static final Traced NOTHING = new Traced(0, 0);
  }

  public JoinedRoles join(int firstReplication, int count) {
    var links = new Links(seed, firstReplication, count);
    return new JoinedRoles(
        replay == null ? SensingRole.markov(transitions, links) : SensingRole.replaying(replay),
        new ChannelRole(loss, delay, links),
        plan.start(slots, links));
  }

  public Setup setupFor(Role role, TraceRequest trace) {
    var setup =
        Setup.newBuilder()
            .setSeed(seed)
            .setSlots(slots)
            .setReplications(replications)
            .setLevels(transitions.levels())
            .setTrace(trace);
    switch (role) {
      case SENSING_AGENT -> setup.setSensing(SensingAgent.setup(transitions, replay));
      case CHANNEL_EMULATOR -> setup.setChannel(ChannelEmulator.setup(loss, delay));
      default -> setup.setActuation(plan.encode());
    }
    return setup.build();
  }
}
