package dev.pullwise.model.internal.slot;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.measure.Referee;
import org.apiguardian.api.API;

/** Every source in one slot. It travels with the tick as far as the channel, where it is scored. */
@API(status = INTERNAL)
public final class TickTruth {
  private byte[] levels = new byte[0];
  private double[] readings = new double[0];
  private boolean present;

  /** Makes room for a level for each link, and for a reading for each group or for none. */
  public void start(int links, int groups) {
    present = true;
    levels = levels.length == links ? levels : new byte[links];
    readings = readings.length == groups ? readings : new double[groups];
  }

  public boolean isPresent() {
    return present;
  }

  /** Each is unsigned. The array is live. */
  public byte[] levels() {
    return levels;
  }

  /** Empty if no source has readings of its own. The array is live. */
  public double[] readings() {
    return readings;
  }

  public void copy(TickTruth other) {
    start(other.levels.length, other.readings.length);
    System.arraycopy(other.levels, 0, levels, 0, levels.length);
    System.arraycopy(other.readings, 0, readings, 0, readings.length);
  }

  /** A live view, given each link's group. */
  public Referee.Sources asSources(int[] groups) {
    return new Referee.Sources() {
      @Override
      public int level(int link) {
        return Byte.toUnsignedInt(levels[link]);
      }

      @Override
      public double reading(int link) {
        return readings.length == 0 ? Double.NaN : readings[groups[link]];
      }
    };
  }

  public void clear() {
    present = false;
  }
}
