package dev.pullwise.poll;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.sensing.device.Device;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * What keeps a device from being asked, and for how long.
 *
 * @param why a sentence about one of its sensors
 */
record Holdup(Reason reason, long millis, String why) {
  /**
   * Why queries are few. The names are a metric's labels, and the sentences speak of a whole quota.
   */
  enum Reason {
    PAUSE("A server has asked for a pause. If that is a mistake, start with --lift-pauses."),
    SERVER_COUNT("A server's rate-limit headers say that less is left than poll counts."),
    SPENT("Earlier requests have used the quota up, or have run ahead of its pace."),
    MIN_GAP("min_gap keeps the requests further apart."),
    FAILURES("Queries fail, and the retries are spaced out."),
    NO_NEW_READING("The service's own times show that it has no new readings more often."),
    SLOW_ANSWERS("Answers take long, and a device is not asked again until its answer has come."),
    SLOTS("slot_duration or budget.queries_per_slot allows no more."),
    POLICY("Nothing holds queries back, but the policy chooses fewer.");

    final String sentence;

    Reason(String sentence) {
      this.sentence = sentence;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The longest of the limits that hold for any query, even one that a user asks for. */
  static Optional<Holdup> byLimits(Ledger ledger, Device device) {
    return longest(
        Stream.concat(
            ledger.quotasOf(device).stream()
                .filter(quota -> ledger.left(quota) == 0)
                .map(
                    quota ->
                        new Holdup(
                            Reason.SPENT,
                            ledger.untilRoom(quota),
                            "The quota of " + quota + " is used up.")),
            Stream.of(
                new Holdup(
                    Reason.PAUSE,
                    ledger.servers().pauseLeft(device),
                    "Its server asked for a pause."),
                new Holdup(
                    Reason.SERVER_COUNT,
                    ledger.servers().spentFor(device),
                    "Its server says that no requests are left, or only the reserve."),
                new Holdup(
                    Reason.MIN_GAP,
                    ledger.gapLeft(device),
                    "Its server's min_gap has not passed."))));
  }

  /** The same with the waits that the poller sets itself. */
  static Optional<Holdup> of(Ledger ledger, DeviceState link) {
    long now = ledger.now();
    return longest(
        Stream.concat(
            byLimits(ledger, link.device).stream(),
            Stream.of(
                new Holdup(
                    Reason.FAILURES,
                    link.failuresInARow == 0 ? 0 : link.restsUntil - now,
                    afterFailures(link)),
                new Holdup(
                    Reason.NO_NEW_READING,
                    link.refreshes.map(refreshes -> refreshes.nothingNewFor(now)).orElse(0L),
                    "It is asked just after the service's next refresh."))));
  }

  static String afterFailures(DeviceState link) {
    return "After "
        + Text.count(link.failuresInARow, "failure")
        + " in a row, retries are spaced out to save the quota. The last: "
        + link.sensors.get(0).lastCause
        + ".";
  }

  static Optional<Holdup> longest(Stream<Holdup> holdups) {
    return holdups
        .filter(holdup -> holdup.millis > 0)
        .max(Comparator.comparingLong(Holdup::millis));
  }

  /** As the cause of a reading that was asked for and not had. */
  String asCause() {
    return "it can be asked in " + Durations.rough((double) millis) + ". " + StringUtils.chop(why);
  }
}
