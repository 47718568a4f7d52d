package dev.pullwise.actuation;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.node.Agent;
import dev.pullwise.node.AgentProcess;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Feature;
import dev.pullwise.node.Session;
import dev.pullwise.node.SlotClock;
import dev.pullwise.node.metrics.Histogram;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.metrics.ScoreMetrics;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Runs the policy, drives the tick and scores the slots. */
public final class ActuationAgent implements Agent {
  private final ScoreMetrics scores;
  private final Histogram roundTrips;
  private final Histogram jitter;

  public ActuationAgent(Metrics metrics) {
    double[] seconds = {2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 1e-2, 5e-2, 0.25, 1};
    scores = new ScoreMetrics(metrics);
    roundTrips =
        new Histogram(
            metrics,
            "pullwise_tick_round_trip_seconds",
            "The time from sending a tick to getting it back.",
            seconds);
    jitter =
        new Histogram(
            metrics,
            "pullwise_tick_jitter_seconds",
            "How long after its due time a tick by the wall clock left.",
            seconds);
  }

  @Override
  public Role role() {
    return Role.ACTUATION_AGENT;
  }

  @Override
  public Set<Feature> features() {
    return EnumSet.complementOf(
        EnumSet.of(
            Feature.TRUTH,
            Feature.DEVICES,
            Feature.LEVEL_ORDER,
            Feature.ESTIMATE,
            Feature.QUERY_LOSS,
            Feature.MEASURES,
            Feature.BEST_GUESS));
  }

  @Override
  public List<String> namedSchedules() {
    return NamedSchedules.names();
  }

  @Override
  public Run begin(Setup setup, Session session) {
    FleetLinks links = Codecs.links(setup);
    ActuationPlan plan = ActuationCodec.decode(setup, links.roster());
    var slots = new SlotDriver(plan, setup.getTellsOverruns(), links, session, scores, roundTrips);
    return plan.slotDuration().isZero()
        ? new VirtualRun(slots, plan)
        : new WallClockRun(slots, session, new SlotClock(plan.slotDuration()), jitter);
  }

  public static void main(String[] arguments) throws IOException {
    AgentProcess.serveSpawned(Role.ACTUATION_AGENT, ActuationAgent::new, arguments);
  }
}
