package dev.pullwise.experiment.advice;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.charted.ChartData;
import dev.pullwise.experiment.results.charted.Timeline;
import dev.pullwise.experiment.results.charted.WholeRunRecorder;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.Spread;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs the plans of a study, in this process and all on the same random numbers. Several may run at
 * once.
 */
final class Trials {
  /** A run that has ended. It has a chart only if it was recorded. */
  record Trial(MeasuredRun run, Map<NamedMeasure, Spread> spreads, @Nullable ChartData chart) {
    double errorWithin(NamedMeasure error, double share) {
      return requireNonNull(spreads.get(error)).quantile(share);
    }
  }

  private volatile LiveState live = new LiveState(0);

  /** Tells of the next runs, of which there will be about so many. */
  LiveState expect(int runs) {
    live = new LiveState(runs);
    return live;
  }

  /** An estimate costs more than all the rest of a run, so it is kept only where it is scored. */
  Trial run(Plan plan, boolean estimates, boolean recorded) {
    Job plain = plan.trial(true);
    var traced =
        recorded
            ? new Job.Traced(WholeRunRecorder.linksOf(plan.scenario()), plain.slots())
            : Job.Traced.NOTHING;
    var timeline = new Timeline(plan);
    var wholeRun = new WholeRunRecorder(plan);
    InProcessEngine.Detailed ended;
    try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), () -> false)) {
      live.watch(engine);
      live.startRun(plan, Map.of());
      ended =
          engine.runWithSpreads(
              new Job(
                  plain.scenario(),
                  plain.replications(),
                  plain.plan(),
                  plain.pushes(),
                  true,
                  estimates,
                  traced),
              new Engine.Observer(live::progress, timeline.andThen(wholeRun)));
    }
    var run = new MeasuredRun(plan, ended.outcome(), true);
    live.endRun(run);
    return new Trial(
        run,
        ended.spreads(),
        recorded ? ChartData.of(run, timeline.stretch(), wholeRun.wholeRun()) : null);
  }
}
