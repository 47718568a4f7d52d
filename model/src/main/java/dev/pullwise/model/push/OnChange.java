package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Signal;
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
 * <p>A moving step keeps a budget. It is divided by the fourth power of the pace still affordable
 * over the even pace, so that what a quiet spell saves is spread over the rest of the window, and
 * not spent on noise. Two slow corrections mend a first step that was wrong: one within the window,
 * and one that moves the next window's first step toward the step in use.
 *
 * <p>It works in floats, so that a microcontroller makes the same decisions.
 *
 * @param growth of the slow corrections: the step grows by this factor with each send, and shrinks
 *     by it with each send that the budget earns; 1 for a fixed step
 * @param origin is taken off every reading first, for readings whose changes a float would lose.
 *     For a switch it is the usual state, or lies between the two if neither is usual.
 * @param signal the step of an angle goes the short way round. A switch's return to its usual state
 *     is always sent, or a door that was said to be open would stay so for as long as the budget is
 *     short.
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
  /** Neither the corrections nor what is saved move the step by more than this factor. */
  public static final float MOST_FACTOR = 64;

  /** A step in use that is wider still pulls the next window's first no harder. */
  public static final float MOST_PULL = 8;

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
      private float nextWindowsStep = first;
      private float reference;
      private int referenceSlot = -maxGap;
      private int sentSlot = -minGap;

      @Override
      public boolean wants(int slot, int level, double reading) {
        float eagerness = growth == 1 ? 1 : move();
        float now = (float) (reading - origin);
        return (long) slot - sentSlot >= minGap
            && ((long) slot - referenceSlot >= maxGap
                || change(now, reference) * eagerness >= step
                || alarms(now) != alarms(reference)
                || (signal == Signal.SWITCH && now == 0 && reference != 0));
      }

      /** Makes this slot's corrections, and returns what the step is divided by. */
      private float move() {
        float eagerness = budget.paceOverEven();
        eagerness *= eagerness;
        eagerness = Math.min(MOST_FACTOR, eagerness * eagerness);
        step = budget.opensWindow() ? nextWindowsStep : step;
        if (budget.earnedOne()) {
          step = step > first / MOST_FACTOR ? step / growth : step;
          float pull = eagerness > 1 / MOST_PULL ? 1 / eagerness : MOST_PULL;
          float next = nextWindowsStep * (1 + (growth - 1) * (pull - 1));
          if (next > first / MOST_FACTOR && next < first * MOST_FACTOR) {
            nextWindowsStep = next;
          }
        }
        return eagerness;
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
