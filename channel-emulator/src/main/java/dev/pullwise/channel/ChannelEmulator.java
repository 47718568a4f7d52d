package dev.pullwise.channel;

import dev.pullwise.node.Agent;
import dev.pullwise.node.AgentProcess;
import dev.pullwise.node.Feature;
import dev.pullwise.node.Session;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.metrics.TruthMetrics;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import java.io.IOException;
import java.util.Set;

/**
 * Drops queries and acks, drops or delays the updates that come back, and scores against the truth.
 */
public final class ChannelEmulator implements Agent {
  private final TruthMetrics truthMetrics;

  public ChannelEmulator(Metrics metrics) {
    truthMetrics = new TruthMetrics(metrics);
  }

  public static void main(String[] arguments) throws IOException {
    AgentProcess.serveSpawned(Role.CHANNEL_EMULATOR, ChannelEmulator::new, arguments);
  }

  @Override
  public Role role() {
    return Role.CHANNEL_EMULATOR;
  }

  @Override
  public Set<Feature> features() {
    return Set.of(
        Feature.FLEET,
        Feature.TRUTH,
        Feature.READINGS,
        Feature.PUSH,
        Feature.ESTIMATE,
        Feature.LINKS,
        Feature.QUERY_LOSS,
        Feature.OVERRUNS,
        Feature.VARIABLES,
        Feature.MEASURES,
        Feature.BEST_GUESS,
        Feature.SIGNAL);
  }

  @Override
  public Run begin(Setup setup, Session session) {
    return new ChannelRun(setup, session, truthMetrics);
  }
}
