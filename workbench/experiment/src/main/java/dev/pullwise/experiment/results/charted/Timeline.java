package dev.pullwise.experiment.results.charted;

import dev.pullwise.experiment.engine.TracedSlot;
import dev.pullwise.experiment.export.LevelNames;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.SensorModel;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps the first slots of the first link, to show a stretch of them in which something happens.
 */
public final class Timeline implements Consumer<TracedSlot> {
  /** How far it looks for that stretch. */
  public static final int SEARCHED_SLOTS = 2000;

  private static final int SHOWN_SLOTS = 100;

  /** One slot. The true value is NaN where the sensor doesn't tell. */
  public record Moment(
      int slot,
      double trueValue,
      double heldValue,
      int age,
      boolean pulled,
      boolean dropped,
      double ngoe) {}

  private final SensorModel model;
  private final List<Double> values;
  private final List<Moment> moments = new ArrayList<>();

  public Timeline(Plan plan) {
    model = plan.models().get(0);
    values = LevelNames.of(plan, 0).numbers();
  }

  @Override
  public void accept(TracedSlot slot) {
    if (slot.link() == 0 && slot.slot() <= SEARCHED_SLOTS) {
      moments.add(
          new Moment(
              slot.slot(),
              slot.trueLevel() == TracedSlot.UNKNOWN ? Double.NaN : values.get(slot.trueLevel()),
              values.get(slot.heldLevel()),
              slot.age(),
              slot.paid(),
              slot.dropped(),
              slot.score(Measure.NGOE, model)));
    }
  }

  /**
   * The earliest stretch in which the source ranges furthest. Every policy meets the same source,
   * and so shows the same one.
   */
  public List<Moment> stretch() {
    List<Moment> best = moments.subList(0, Math.min(SHOWN_SLOTS, moments.size()));
    for (int from = SHOWN_SLOTS / 2;
        from + SHOWN_SLOTS <= moments.size();
        from += SHOWN_SLOTS / 2) {
      best =
          range(moments.subList(from, from + SHOWN_SLOTS)) > range(best)
              ? moments.subList(from, from + SHOWN_SLOTS)
              : best;
    }
    return List.copyOf(best);
  }

  private static double range(List<Moment> stretch) {
    var seen = new DoubleSummaryStatistics();
    stretch.forEach(moment -> seen.accept(moment.trueValue()));
    return seen.getMax() - seen.getMin();
  }
}
