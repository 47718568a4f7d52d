package dev.pullwise.experiment.results;

import dev.pullwise.experiment.engine.TracedSlot;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.files.Csv;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.Scores;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a run's timeline, and writes its rows of {@code trace.csv} if asked to. */
public final class Tracer implements Consumer<TracedSlot> {
  /** The header, after the cells that name the run. */
  public static final String COLUMNS =
      "replication,slot,true_level,pulled,dropped,delay_slots,delivered,age,level,goe,ngoe";

  public final List<ChartData.Moment> timeline = new ArrayList<>();
  private final Scores scores;
  private final List<Double> values;
  private final @Nullable WholeFile file;
  private final String runCells;
  private final int[] delivered;

  /** Few scores recur over and over, and printing one is slow. */
  private final Map<Double, String> printed = new HashMap<>();

  public Tracer(Job job, List<Double> values, @Nullable WholeFile file, String runCells) {
    this.values = values;
    this.file = file;
    this.runCells = runCells;
    scores = job.plan().scores();
    delivered = new int[job.traced().links()];
  }

  @Override
  public void accept(TracedSlot slot) {
    int queries = slot.pulled() ? 1 : 0;
    int age = Math.max(1, slot.age());
    double ngoe = scores.ngoe(age, slot.heldLevel(), queries);
    boolean known = slot.trueLevel() != TracedSlot.UNKNOWN;
    if (slot.link() == 0 && slot.slot() <= ChartData.TIMELINE_SLOTS) {
      timeline.add(
          new ChartData.Moment(
              slot.slot(),
              known ? values.get(slot.trueLevel()) : Double.NaN,
              values.get(slot.heldLevel()),
              age,
              slot.pulled(),
              slot.dropped(),
              ngoe));
    }
    if (file != null) {
      int arrived = slot.deliveredSoFar() - delivered[slot.link()];
      delivered[slot.link()] = slot.deliveredSoFar();
      file.append(
          out ->
              out.write(
                  runCells
                      + ","
                      + slot.link()
                      + ","
                      + slot.slot()
                      + ","
                      + (known ? slot.trueLevel() : "")
                      + ","
                      + queries
                      + ","
                      + (slot.dropped() ? 1 : 0)
                      + ","
                      + (slot.pulled() ? slot.delaySlots() : 0)
                      + ","
                      + arrived
                      + ","
                      + age
                      + ","
                      + slot.heldLevel()
                      + ","
                      + printed.computeIfAbsent(
                          scores.goe(age, slot.heldLevel(), queries), Csv::figure)
                      + ","
                      + printed.computeIfAbsent(ngoe, Csv::figure)
                      + "\n"));
    }
  }
}
