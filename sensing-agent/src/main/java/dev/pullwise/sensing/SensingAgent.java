package dev.pullwise.sensing;

import dev.pullwise.node.Agent;
import dev.pullwise.node.AgentProcess;
import dev.pullwise.node.Feature;
import dev.pullwise.node.Session;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import java.io.IOException;
import java.util.Set;

/** Answers each query with the level of an emulated source. */
public final class SensingAgent implements Agent {
  public static void main(String[] arguments) throws IOException {
    AgentProcess.serveSpawned(Role.SENSING_AGENT, metrics -> new SensingAgent(), arguments);
  }

  @Override
  public Role role() {
    return Role.SENSING_AGENT;
  }

  @Override
  public Set<Feature> features() {
    return Set.of(
        Feature.FLEET,
        Feature.TRUTH,
        Feature.READINGS,
        Feature.PUSH,
        Feature.LINKS,
        Feature.SIGNAL);
  }

  @Override
  public Run begin(Setup setup, Session session) {
    return new EmulatedRun(setup, session);
  }
}
