package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.measure.Truth;
import org.apache.commons.rng.UniformRandomProvider;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Sending on change as a stock device does it: the step is fixed, no budget is kept, and a lost
 * update is not sent again. It is only scored, in one process, and has no form on the wire.
 *
 * @param maxGap {@link #NEVER} for no heartbeat
 * @param alarm null unless crossing its threshold counts as a change
 */
@API(status = INTERNAL)
public record StockRule(
    Logic logic, double step, int minGap, int maxGap, Truth.@Nullable Alarm alarm)
    implements PushRule {
  public static final int NEVER = Integer.MAX_VALUE;

  /** How the three settings work together. */
  public enum Logic {
    /**
     * Zigbee's and LwM2M's. All count from the last report. A change within the least gap is
     * reported as that gap ends, even if the reading has come back.
     */
    REPORTING,
    /**
     * ESPHome's. The least gap thins the readings. The step and the heartbeat each see those that
     * are left, and each counts from the last one that it let through itself.
     */
    FILTERS
  }

  @Override
  public boolean acknowledged() {
    return false;
  }

  @Override
  public Sender start(PushAllowance budget, UniformRandomProvider coins) {
    return start();
  }

  public Sender start() {
    return logic == Logic.REPORTING ? new Reporting() : new Filters();
  }

  private final class Reporting implements Sender {
    private boolean changed = true;
    private double reported;
    private int reportedSlot = -minGap;

    @Override
    public boolean wants(int slot, int level, double reading) {
      changed |=
          Math.abs(reading - reported) >= step
              || (alarm != null && alarm.isPassedBy(reading) != alarm.isPassedBy(reported));
      long waited = (long) slot - reportedSlot;
      return waited >= minGap && (changed || waited >= maxGap);
    }

    @Override
    public void sent(int slot, double reading) {
      changed = false;
      reported = reading;
      reportedSlot = slot;
    }

    @Override
    public void acked(int sampledSlot, int level, double reading) {}
  }

  private final class Filters implements Sender {
    private double reference = Double.POSITIVE_INFINITY;
    private int seenSlot = -minGap;
    private int heartbeatSlot = 1;

    @Override
    public boolean wants(int slot, int level, double reading) {
      if ((long) slot - seenSlot < minGap) {
        return false;
      }
      seenSlot = slot;
      boolean changed = Math.abs(reading - reference) > step;
      boolean due = slot - heartbeatSlot >= maxGap;
      reference = changed ? reading : reference;
      heartbeatSlot = due ? slot : heartbeatSlot;
      return changed || due;
    }

    @Override
    public void sent(int slot, double reading) {}

    @Override
    public void acked(int sampledSlot, int level, double reading) {}
  }
}
