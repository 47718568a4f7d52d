package dev.pullwise.experiment.engine;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.model.internal.slot.Flow;
import dev.pullwise.model.internal.slot.Messages;
import dev.pullwise.model.link.SlotLoop;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Counters;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.metrics.ScoreMetrics;
import dev.pullwise.node.metrics.TruthMetrics;
import dev.pullwise.proto.Role;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InProcessRunTest {
  @TempDir Path folder;

  /** Late and stale updates are parts of the delivered ones, and no other hop can know of them. */
  @ParameterizedTest
  @EnumSource(
      value = Flow.class,
      mode = EnumSource.Mode.EXCLUDE,
      names = {"UPDATES_LATE", "UPDATES_STALE"})
  void aHopThatMiscountsFailsTheRun(Flow flow) {
    Job job = Scenarios.plan(folder, "slots: 20, replications: 1").trial(false);
    SlotLoop roles = job.join(0, 1);
    var oneTooMany = new Messages();
    oneTooMany.add(0, 1);
    roles.channel().traffic().of(flow).add(oneTooMany);
    var metrics = new Metrics(Role.LAUNCHER);
    var meters =
        new InProcessRun.Meters(
            new Counters(metrics, Count.ofTheModel()),
            new ScoreMetrics(metrics),
            new TruthMetrics(metrics));

    assertThatThrownBy(
            () ->
                new InProcessRun(job, List.of(roles), Engine.Observer.NONE, meters, Runnable::run)
                    .toTheEnd(() -> false))
        .isInstanceOf(RunFailure.class)
        .hasMessageContainingAll("don't add up", flow.key());
  }
}
