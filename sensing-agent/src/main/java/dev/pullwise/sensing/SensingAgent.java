package dev.pullwise.sensing;

import com.google.protobuf.ByteString;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.link.Links;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.node.Agent;
import dev.pullwise.node.AgentProcess;
import dev.pullwise.node.Session;
import dev.pullwise.node.SlotFrame;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.SensingSetup;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.Status;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Answers each query with the source's level. */
public final class SensingAgent implements Agent {
  /** This agent's part of a scenario, for the wire. */
  public static SensingSetup setup(Transitions transitions, @Nullable Recording replay) {
    var setup = SensingSetup.newBuilder();
    Arrays.stream(transitions.matrix())
        .flatMapToDouble(Arrays::stream)
        .forEach(setup::addTransitions);
    return setup
        .setReplay(replay == null ? ByteString.EMPTY : ByteString.copyFrom(replay.bytes()))
        .build();
  }

  @Override
  public Role role() {
    return Role.SENSING_AGENT;
  }

  @Override
  public Run begin(Setup setup, Session session) {
    SensingRole role = roleFor(setup);
    var reply = new SlotFrame();
    return new Run() {
      private int slot;

      @Override
      public void onSlot(Role from, SlotFrame frame) {
        frame.checkIsQueries(slot + 1, setup.getReplications());
        session.counters().add(Count.QUERIES_RECEIVED, frame.queries());
        role.step();
        reply.reset(++slot);
        for (int query = 0; query < frame.queries(); query++) {
          int link = frame.queryLink(query);
          reply.addUpdate(link, slot, role.level(link));
        }
        session.send(from, reply);
        session.counters().add(Count.UPDATES_SENT, reply.updates());
        session.trace().add(slot, role::trace);
      }

      @Override
      public void describe(Status.Builder status) {
        status.setSlot(slot);
      }
    };
  }

  private static SensingRole roleFor(Setup setup) {
    SensingSetup part = setup.getSensing();
    if (!part.getReplay().isEmpty()) {
      return SensingRole.replaying(new Recording(part.getReplay().toByteArray()));
    }
    int levels = setup.getLevels();
    if ((long) levels * levels != part.getTransitionsCount()) {
      throw new IllegalArgumentException("The transitions are no matrix of " + levels + " levels.");
    }
    double[][] matrix = new double[levels][levels];
    for (int cell = 0; cell < levels * levels; cell++) {
      matrix[cell / levels][cell % levels] = part.getTransitions(cell);
    }
    return SensingRole.markov(
        Transitions.of(matrix), new Links(setup.getSeed(), 0, setup.getReplications()));
  }

  public static void main(String[] arguments) throws IOException {
    AgentProcess.serveSpawned(Role.SENSING_AGENT, metrics -> new SensingAgent(), arguments);
  }
}
