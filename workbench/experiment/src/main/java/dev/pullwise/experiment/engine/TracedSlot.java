package dev.pullwise.experiment.engine;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.SlotEnd;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.plan.SensorModel;
import org.jspecify.annotations.Nullable;

/**
 * One slot of one link, as the three roles saw it.
 *
 * @param trueLevel {@link #UNKNOWN} if the sensing agent doesn't trace
 * @param paid whether a query was sent, or under push an update
 * @param delaySlots that this slot's update met
 * @param delivered updates that arrived in this slot
 * @param state that of the sensor's variables as the slot opened
 * @param judged null without a referee
 */
public record TracedSlot(
    int slot,
    int link,
    int trueLevel,
    boolean paid,
    boolean dropped,
    int delaySlots,
    int delivered,
    int age,
    int heldLevel,
    int state,
    @Nullable Judged judged) {
  public static final int UNKNOWN = -1;

  private static final Judged UNJUDGED = new Judged(Double.NaN, Double.NaN, Double.NaN, 0);

  /** What the referee saw. The estimate is NaN if it keeps none. */
  public record Judged(double trueReading, double heldReading, double estimate, int wrongSlots) {}

  /**
   * This slot's figure for any measure. It is NaN for one that needs a referee and has none, or
   * that compares levels where the true one is unknown.
   */
  public double score(NamedMeasure measure, SensorModel model) {
    boolean comparesLevels = measure == Measure.WRONG || measure == Measure.AOII;
    return (measure.needsTruth() && judged == null) || (comparesLevels && trueLevel == UNKNOWN)
        ? Double.NaN
        : measure.score(new View(this, requireNonNullElse(judged, UNJUDGED), model));
  }

  private record View(TracedSlot slot, Judged judged, SensorModel model) implements SlotEnd {
    @Override
    public int age() {
      return slot.age;
    }

    @Override
    public int level() {
      return slot.heldLevel;
    }

    @Override
    public int trueLevel() {
      return Math.max(0, slot.trueLevel);
    }

    @Override
    public int group() {
      return model.group();
    }

    @Override
    public int state() {
      return slot.state;
    }

    @Override
    public boolean pulled() {
      return slot.paid;
    }

    @Override
    public boolean delivered() {
      return slot.delivered > 0;
    }

    @Override
    public double truth() {
      return judged.trueReading;
    }

    @Override
    public double held() {
      return judged.heldReading;
    }

    @Override
    public double estimate() {
      return judged.estimate;
    }

    @Override
    public int wrongSlots() {
      return judged.wrongSlots;
    }

    @Override
    public Truth rules() {
      return model.sensor().truth();
    }

    @Override
    public double goe() {
      return model.goeScores().goe(age(), column(), pulled() ? 1 : 0);
    }

    @Override
    public double ngoe() {
      return model.goeScores().ngoe(age(), column(), pulled() ? 1 : 0);
    }

    private int column() {
      return slot.state * model.sensor().source().levels() + slot.heldLevel;
    }
  }
}
