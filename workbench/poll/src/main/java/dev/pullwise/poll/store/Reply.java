package dev.pullwise.poll.store;

/**
 * What one sensor gave when a user asked for it.
 *
 * @param cause empty if there is a reading, with its time
 */
public record Reply(String sensor, String time, double reading, String cause) {
  public static Reply of(PollFolder.Reading reading) {
    return new Reply(reading.sensor(), reading.time(), reading.reading(), "");
  }

  public static Reply failed(String sensor, String cause) {
    return new Reply(sensor, "", Double.NaN, cause);
  }
}
