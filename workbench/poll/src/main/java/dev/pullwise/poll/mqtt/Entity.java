package dev.pullwise.poll.mqtt;

/**
 * A sensor as Home Assistant is told of it.
 *
 * @param unit empty for none, as is the device class
 */
public record Entity(String sensor, String unit, String deviceClass, StateClass stateClass) {
  /** How Home Assistant sums a sensor's readings up. */
  public enum StateClass {
    MEASUREMENT,
    MEASUREMENT_ANGLE,
    TOTAL,
    TOTAL_INCREASING;

    public boolean isATotal() {
      return this == TOTAL || this == TOTAL_INCREASING;
    }
  }
}
