package dev.pullwise.experiment.results;

import dev.pullwise.node.metrics.Gauges;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.metrics.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The launcher's own metrics: how far the experiment is, how its agents are, and its results. */
public final class LiveMetrics {
  private LiveMetrics() {}

  public static void bind(LiveState live, Metrics metrics) {
    metrics.add(
        "pullwise_progress_ratio",
        "The share of the command's runs that is done.",
        () -> live.view().done());
    metrics.add(
        "pullwise_run_active",
        "1 while slots should be ticking, else 0.",
        () -> live.underWay().isEmpty() ? 0 : 1);
    metrics.add(
        "pullwise_runs_completed_total",
        "Runs that have ended, one for each policy and grid point.",
        () -> live.view().runsDone());
    metrics.add(
        "pullwise_run_failed", "1 once a run has failed, else 0.", () -> live.hasFailed() ? 1 : 0);
    metrics.add(
        "pullwise_tick_overdue_seconds",
        "The time since a tick last came back, less the length of a slot. 0 between runs.",
        live::overdueSeconds);
    Gauges.follow(metrics, () -> samples(live));
  }

  private static List<Sample> samples(LiveState live) {
    LiveState.View view = live.view();
    List<Sample> all = new ArrayList<>();
    live.underWay()
        .ifPresent(
            labels ->
                all.add(
                    new Sample(
                        "pullwise_run_info",
                        "Always 1. Its labels name the run under way.",
                        1,
                        labels)));
    view.members()
        .forEach(
            member ->
                all.add(
                    new Sample(
                        "pullwise_agent_up",
                        "1 while the agent answers the launcher, else 0.",
                        member.isUp() ? 1 : 0,
                        Map.of("agent", member.role()))));
    view.finished().forEach(run -> all.addAll(run.samples()));
    return all;
  }
}
