package dev.pullwise.sensing.device;

/**
 * One sensor's reading, or why there is none.
 *
 * @param cause empty if there is a reading. It quotes nothing that was sent or received, which may
 *     hold a secret.
 */
public record Outcome(double reading, String cause) {
  private static final double MOST_READING = 1e100;

  public static Outcome of(double reading) {
    return Math.abs(reading) < MOST_READING
        ? new Outcome(reading, "")
        : failed("the reading is no finite number");
  }

  public static Outcome failed(String cause) {
    return new Outcome(Double.NaN, cause);
  }

  public boolean succeeded() {
    return cause.isEmpty();
  }
}
