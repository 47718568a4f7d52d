package dev.pullwise.sensing.device;

import java.time.Duration;

/**
 * What came of one query.
 *
 * @param reading NaN if the query failed
 * @param cause why it failed. It quotes nothing that was sent or received, which may hold a secret.
 * @param pause how long the server asked to be left alone
 * @param redirected whether the next query goes on where this one was sent
 */
public record Answer(double reading, String cause, Duration pause, boolean redirected) {
  /** The most that an answer may take up. */
  static final int MOST_BYTES = 1 << 20;

  static final Answer TOO_LONG = failed("the answer is over the limit of 1 MiB");

  private static final double MOST_READING = 1e100;

  public static Answer of(double reading) {
    return Math.abs(reading) < MOST_READING
        ? new Answer(reading, "", Duration.ZERO, false)
        : failed("the reading is no finite number");
  }

  public static Answer failed(String cause) {
    return new Answer(Double.NaN, cause, Duration.ZERO, false);
  }

  public boolean succeeded() {
    return cause.isEmpty();
  }
}
