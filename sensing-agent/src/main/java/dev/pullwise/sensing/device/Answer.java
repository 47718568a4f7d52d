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
 * @param left what the server says is left of each of its quotas
 */
public record Answer(List<Outcome> outcomes, Duration pause, boolean goesOn, List<Left> left) {
  /** The most that an answer may take up. */
  public static final int MOST_BYTES = 1 << 20;

  public static final Answer TOO_LONG = failed("the answer is over the limit of 1 MiB");

  /** No server's word keeps a device from being asked for longer than this. */
  public static final Duration LONGEST_PAUSE = Duration.ofDays(1);

  /**
   * One of a server's counts.
   *
   * @param name tells it from the server's other counts
   * @param until the time to its refill, if the server names one
   * @param size what it holds when it is full, or 0 if the server doesn't say
   * @param window the time from one refill to the next, if the server names it
   */
  public record Left(
      String name, int requests, @Nullable Duration until, int size, @Nullable Duration window) {}

  public static Answer of(List<Outcome> outcomes) {
    return new Answer(outcomes, Duration.ZERO, false, List.of());
  }

  public static Answer failed(String cause) {
    return of(List.of(Outcome.failed(cause)));
  }

  public static Answer step(String cause) {
    return new Answer(List.of(Outcome.failed(cause)), Duration.ZERO, true, List.of());
  }

  public Answer limitedBy(Duration askedPause, List<Left> reported) {
    return new Answer(outcomes, askedPause, goesOn, reported);
  }

  public Outcome outcomeOf(int sensor) {
    return outcomes.get(Math.min(sensor, outcomes.size() - 1));
  }

  public boolean hasAReading() {
    return outcomes.stream().anyMatch(Outcome::succeeded);
  }
}
