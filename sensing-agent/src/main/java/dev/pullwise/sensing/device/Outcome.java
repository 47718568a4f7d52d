package dev.pullwise.sensing.device;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One sensor's reading, or why there is none.
 *
 * @param cause empty if there is a reading. It quotes nothing that was sent or received, which may
 *     hold a secret.
 * @param taken when the service says that it took the reading, if the scenario asks for that
 */
public record Outcome(double reading, String cause, @Nullable Instant taken) {
  private static final double MOST_READING = 1e100;

  public static Outcome of(double reading) {
    return Math.abs(reading) < MOST_READING
        ? new Outcome(reading, "", null)
        : failed("the reading is no finite number");
  }

  public static Outcome failed(String cause) {
    return new Outcome(Double.NaN, cause, null);
  }

  public Outcome takenAt(Instant time) {
    return new Outcome(reading, cause, time);
  }

  public boolean succeeded() {
    return cause.isEmpty();
  }
}
