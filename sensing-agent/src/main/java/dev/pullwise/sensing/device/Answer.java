package dev.pullwise.sensing.device;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What came of one request.
 *
 * @param outcomes one for each of the device's sensors, or one failure for them all
 * @param pause how long the server asked to be left alone
 * @param goesOn whether it was only a step, such as a redirect or a log-in, from which the next
 *     request goes on
 * @param left what the server says is left of its quota, if it says
 */
public record Answer(List<Outcome> outcomes, Duration pause, boolean goesOn, @Nullable Left left) {
  /** The most that an answer may take up. */
  public static final int MOST_BYTES = 1 << 20;

  public static final Answer TOO_LONG = failed("the answer is over the limit of 1 MiB");

  /** No server's word keeps a device from being asked for longer than this. */
  public static final Duration LONGEST_PAUSE = Duration.ofDays(1);

  /** So many requests, for so long. The time is null if the server names none. */
  public record Left(int requests, @Nullable Duration until) {}

  public static Answer of(List<Outcome> outcomes) {
    return new Answer(outcomes, Duration.ZERO, false, null);
  }

  public static Answer failed(String cause) {
    return of(List.of(Outcome.failed(cause)));
  }

  public static Answer step(String cause) {
    return new Answer(List.of(Outcome.failed(cause)), Duration.ZERO, true, null);
  }

  public Answer limitedBy(Duration askedPause, @Nullable Left said) {
    return new Answer(outcomes, askedPause, goesOn, said);
  }

  public Outcome outcomeOf(int sensor) {
    return outcomes.get(Math.min(sensor, outcomes.size() - 1));
  }

  public boolean hasAReading() {
    return outcomes.stream().anyMatch(Outcome::succeeded);
  }
}
