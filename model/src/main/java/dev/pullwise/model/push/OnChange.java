package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.measure.Signal;
import dev.pullwise.model.measure.Truth;
import org.apache.commons.rng.UniformRandomProvider;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The rule that devices have. It sends when the reading is a step or more from its
 * <em>reference</em>, when an alarm's threshold lies between the two, or when the reference is
 * {@code maxGap} slots old; but never within {@code minGap} slots of its last send. The reference
 * is the last reading that was acknowledged, or without acks the last that was sent.
 *
 * <p>It works in floats, so that a microcontroller makes the same decisions.
 *
 * @param growth the step grows by this factor with each send, and shrinks by it with each send that
 *     the budget earns; 1 for a fixed step
 * @param origin is taken off every reading first, for readings whose changes a float would lose
 * @param signal the step of an angle goes the short way round
 */
@API(status = INTERNAL)
public record OnChange(
    double delta,
    float growth,
    int minGap,
    int maxGap,
    boolean acknowledged,
    Truth.@Nullable Alarm alarm,
    double origin,
    Signal signal)
    implements PushRule {
  /** A moving step stays within this factor of where it started. */
  public static final float MOST_FACTOR = 64;

  /** Lets a change of just one step count, whatever its rounding. */
  private static final double TOLERANCE = 1e-3;

  /** Spelled out, since the compiler drops {@code @Nullable} from a compact constructor. */
  public OnChange(
      double delta,
      float growth,
      int minGap,
      int maxGap,
      boolean acknowledged,
      Truth.@Nullable Alarm alarm,
      double origin,
      Signal signal) {
    if (!(delta >= 0 && growth >= 1) || minGap < 1 || maxGap < 1) {
      throw new ModelException(
          "policy", "on-change needs a delta of 0 or more, and gaps of 1 or more.");
    }
    this.delta = delta;
    this.growth = growth;
    this.minGap = minGap;
    this.maxGap = maxGap;
    this.acknowledged = acknowledged;
    this.alarm = alarm;
    this.origin = origin;
    this.signal = signal;
  }

  /** For a level. */
  public OnChange(
      double delta,
      float growth,
      int minGap,
      int maxGap,
      boolean acknowledged,
      Truth.@Nullable Alarm alarm,
      double origin) {
    this(delta, growth, minGap, maxGap, acknowledged, alarm, origin, Signal.LEVEL);
  }

  /** The least change that is sent, at first. */
  public float firstStep() {
    return (float) Math.min(1e35, delta * (1 - TOLERANCE));
  }

  public OnChange with(double otherDelta, int otherMinGap, int otherMaxGap) {
    return new OnChange(
        otherDelta, growth, otherMinGap, otherMaxGap, acknowledged, alarm, origin, signal);
  }

  public OnChange moving(float by) {
    return new OnChange(delta, by, minGap, maxGap, acknowledged, alarm, origin, signal);
  }

  @Override
  public Sender start(PushAllowance budget, UniformRandomProvider coins) {
    return new Sender() {
      private final float first = firstStep();
      private float step = first;
      private float reference;
      private int referenceSlot = -maxGap;
      private int sentSlot = -minGap;

      @Override
      public boolean wants(int slot, int level, double reading) {
        if (budget.earnedOne() && step > first / MOST_FACTOR) {
          step /= growth;
        }
        float now = (float) (reading - origin);
        return (long) slot - sentSlot >= minGap
            && ((long) slot - referenceSlot >= maxGap
                || change(now, reference) >= step
                || alarms(now) != alarms(reference));
      }

      @Override
      public void sent(int slot, double reading) {
        sentSlot = slot;
        if (step < first * MOST_FACTOR) {
          step *= growth;
        }
        if (!acknowledged) {
          acked(slot, 0, reading);
        }
      }

      @Override
      public void acked(int sampledSlot, int level, double reading) {
        reference = (float) (reading - origin);
        referenceSlot = sampledSlot;
      }
    };
  }

  private float change(float now, float reference) {
    float change = Math.abs(now - reference);
    return signal == Signal.ANGLE && change > Signal.TURN / 2
        ? Math.abs(Signal.TURN - change)
        : change;
  }

  private boolean alarms(float reading) {
    if (alarm == null) {
      return false;
    }
    float threshold = (float) (alarm.threshold() - origin);
    return alarm.above() ? reading > threshold : reading < threshold;
  }
}
