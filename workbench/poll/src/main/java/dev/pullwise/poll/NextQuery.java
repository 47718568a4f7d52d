package dev.pullwise.poll;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.scenario.Scenario;
import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * When a sensor is next asked, as things stand, and why.
 *
 * @param millis NaN if the policy can't tell
 */
record NextQuery(double millis, String why) {
  /** A wait that differs from the even one by less than this factor is not worth a word. */
  private static final double NOTABLE = 1.3;

  static NextQuery of(Poller poller, SensorStatus sensor) {
    if (sensor.link.ticket.isPresent()) {
      return new NextQuery(0, "A query is out.");
    }
    NextQuery wanted = wanted(poller, sensor);
    return barred(poller, sensor.link).filter(bar -> !(bar.millis < wanted.millis)).orElse(wanted);
  }

  /** The longest of what keeps a device from being asked, if anything does. */
  static Optional<NextQuery> barred(Poller poller, DeviceState link) {
    Ledger ledger = poller.ledger;
    Stream<NextQuery> quotas =
        ledger.quotasOf(link.device).stream()
            .filter(quota -> ledger.left(quota) == 0)
            .map(
                quota ->
                    new NextQuery(
                        (double) ledger.untilFreed(quota),
                        "The quota of " + quota + " is used up."));
    boolean spent = ledger.saidLeft(link.device).filter(said -> said.requests() == 0).isPresent();
    return Stream.concat(
            quotas,
            Stream.of(
                new NextQuery(
                    (double) ledger.pauseLeft(link.device),
                    spent
                        ? "Its server says that the quota is used up."
                        : "Its server asked for a pause.")))
        .filter(bar -> bar.millis > 0)
        .max(Comparator.comparingDouble(NextQuery::millis));
  }

  private static NextQuery wanted(Poller poller, SensorStatus sensor) {
    Pool pool = sensor.link.pool;
    Decider decider = poller.deciderOf(pool);
    int index = sensor.index;
    Scenario scenario = pool.scenario();
    int maxAge = sensor.entry().sensor().goe().maxAge();
    OptionalInt due = decider.scheduler.dueIn(index, maxAge + maxAge / 25 + 1);
    double slotMillis = pool.slotMillis();
    double millis =
        due.isPresent()
            ? Math.max(
                due.getAsInt() * slotMillis,
                (double) (sensor.link.restsUntil - poller.ledger.now()))
            : Double.NaN;
    double wait = (double) decider.known.age(index) + due.orElse(0);
    String even = Durations.rough(pool.evenWait() * slotMillis);
    if (sensor.link.failuresInARow > 0) {
      return new NextQuery(
          millis,
          "After "
              + Text.count(sensor.link.failuresInARow, "failure")
              + " in a row, retries are spaced out to save the quota. The last: "
              + sensor.lastCause
              + ".");
    }
    return new NextQuery(
        millis,
        !sensor.lastCause.isEmpty()
            ? "The last query brought it no reading: " + sensor.lastCause + "."
            : sensor.recent.isEmpty()
                ? "It has no reading yet."
                : due.isEmpty()
                    ? "The " + scenario.policy().kind() + " policy decides slot by slot."
                    : wait >= maxAge
                        ? "Its reading will have reached goe.max_age."
                        : wait < pool.evenWait() / NOTABLE
                            ? "A new reading is likely to matter, so it is asked sooner than a"
                                + " timer's "
                                + even
                                + "."
                            : wait > pool.evenWait() * NOTABLE
                                ? "Queries are worth more elsewhere or later, so it waits longer"
                                    + " than a timer's "
                                    + even
                                    + "."
                                : "It keeps about a timer's pace of " + even + ".");
  }
}
