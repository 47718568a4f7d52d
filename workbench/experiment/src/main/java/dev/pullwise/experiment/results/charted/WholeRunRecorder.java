package dev.pullwise.experiment.results.charted;

import dev.pullwise.experiment.engine.TracedSlot;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sums the traced slots of the first replication up into a {@link WholeRun}. */
public final class WholeRunRecorder implements Consumer<TracedSlot> {
  private static final int MOST_SENSORS = 256;

  /** Tracing costs more than running, so a long run follows fewer sensors. */
  private static final long MOST_ROWS = 1_000_000;

  private static final int READING_STRETCHES = 2500;
  private static final int PULL_STRETCHES = 120;
  private static final int AIM_STRETCHES = 30;

  private final Plan plan;
  private final Roster roster;
  private final @Nullable Recording hours;
  private final int readingSlots;
  private final int pullSlots;
  private final int aimSlots;
  private final List<WholeRun.Stretch> readings = new ArrayList<>();
  private final List<Double> estimates = new ArrayList<>();
  private final int[][] pulls;
  private final double[] aimSums = new double[AIM_STRETCHES];
  private final int[] byHour = new int[Drift.HOURS];
  private int lastSlot;

  public WholeRunRecorder(Plan plan) {
    this.plan = plan;
    Scenario scenario = plan.scenario();
    roster = scenario.roster();
    hours = scenario.hours();
    readingSlots = (scenario.slots() - 1) / READING_STRETCHES + 1;
    pullSlots = (scenario.slots() - 1) / PULL_STRETCHES + 1;
    aimSlots = (scenario.slots() - 1) / AIM_STRETCHES + 1;
    pulls = new int[linksOf(scenario)][(scenario.slots() - 1) / pullSlots + 1];
  }

  /** How many links are followed through the whole run, if any. */
  public static int linksOf(Scenario scenario) {
    boolean wanted =
        scenario.isFleet()
            || scenario.measuresTruth()
            || scenario.policy().kind() == PolicyKind.ADAPTIVE;
    return !wanted
        ? 0
        : (int)
            Math.max(
                1,
                Math.min(
                    Math.min(MOST_SENSORS, scenario.roster().sensors()),
                    MOST_ROWS / scenario.slots()));
  }

  @Override
  public void accept(TracedSlot slot) {
    if (slot.link() >= pulls.length) {
      return;
    }
    lastSlot = slot.slot();
    int queries = slot.paid() ? 1 : 0;
    pulls[slot.link()][(lastSlot - 1) / pullSlots] += queries;
    aimSums[(lastSlot - 1) / aimSlots] +=
        roster.weightOf(slot.link())
            * slot.score(plan.aim(), plan.models().get(roster.groupOf(slot.link())));
    if (hours != null) {
      byHour[hours.at(lastSlot - 1)] += queries;
    }
    TracedSlot.Judged judged = slot.judged();
    if (slot.link() == 0 && judged != null) {
      double truth = judged.trueReading();
      // What is held before the first update is no reading of the sensor's.
      double held = slot.age() > lastSlot ? Double.NaN : judged.heldReading();
      WholeRun.Stretch before =
          (lastSlot - 1) % readingSlots == 0
              ? new WholeRun.Stretch(lastSlot, truth, truth, held, 0)
              : readings.remove(readings.size() - 1);
      estimates.subList(readings.size(), estimates.size()).clear();
      estimates.add(Double.isNaN(held) ? held : judged.estimate());
      readings.add(
          new WholeRun.Stretch(
              before.slot(),
              Math.min(before.low(), truth),
              Math.max(before.high(), truth),
              held,
              before.pulls() + queries));
    }
  }

  /** Null if it followed nothing. */
  public @Nullable WholeRun wholeRun() {
    Truth.Alarm alarm = plan.models().get(0).sensor().truth().alarm();
    return lastSlot == 0
        ? null
        : new WholeRun(
            readings,
            alarm == null ? Double.NaN : alarm.threshold(),
            pullSlots,
            Stream.of(pulls)
                .filter(row -> roster.sensors() > 1)
                .map(row -> Arrays.stream(row).boxed().toList())
                .toList(),
            aimSlots,
            IntStream.range(0, lastSlot / aimSlots)
                .mapToObj(stretch -> aimSums[stretch] / aimSlots / pulls.length)
                .toList(),
            hours == null ? List.of() : Arrays.stream(byHour).boxed().toList(),
            plan.scenario().estimates() && plan.pushes().isEmpty() ? estimates : null,
            plan.scenario().dates());
  }
}
