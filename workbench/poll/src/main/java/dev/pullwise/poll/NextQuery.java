package dev.pullwise.poll;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.Scenario;
import java.util.Comparator;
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

  static NextQuery of(Poller poller, int index) {
    Watched sensor = poller.sensors.get(index);
    if (sensor.ticket.isPresent()) {
      return new NextQuery(0, "A query is out.");
    }
    NextQuery wanted = wanted(poller, index);
    Stream<NextQuery> quotas =
        poller.ledger.quotas().stream()
            .filter(quota -> poller.ledger.left(quota) == 0)
            .map(
                quota ->
                    new NextQuery(
                        (double) poller.ledger.untilFreed(quota),
                        "The quota of " + quota + " is used up."));
    return Stream.concat(
            quotas,
            Stream.of(
                new NextQuery((double) poller.pauseLeft(sensor), "Its server asked for a pause.")))
        .filter(bar -> bar.millis > 0 && !(bar.millis < wanted.millis))
        .max(Comparator.comparingDouble(NextQuery::millis))
        .orElse(wanted);
  }

  private static NextQuery wanted(Poller poller, int index) {
    Watched sensor = poller.sensors.get(index);
    Scenario scenario = poller.plan.scenario();
    int maxAge = scenario.sensors().get(index).goe().maxAge();
    OptionalInt due = poller.decider.scheduler.dueIn(index, maxAge + maxAge / 25 + 1);
    double slotMillis = scenario.slotDuration().toNanos() / 1e6;
    double millis = due.isPresent() ? due.getAsInt() * slotMillis : Double.NaN;
    double wait = (double) poller.decider.known.age(index) + due.orElse(0);
    String even = Durations.rough(poller.plan.evenWait() * slotMillis);
    if (sensor.failuresInARow > 0) {
      return new NextQuery(
          millis,
          "After "
              + Text.count(sensor.failuresInARow, "failure")
              + " in a row, retries are spaced out to save the quota. The last: "
              + sensor.lastCause
              + ".");
    }
    return new NextQuery(
        millis,
        sensor.recent.isEmpty()
            ? "It has no reading yet."
            : due.isEmpty()
                ? "The " + scenario.policy().kind() + " policy decides slot by slot."
                : wait >= maxAge
                    ? "Its reading will have reached goe.max_age."
                    : wait < poller.plan.evenWait() / NOTABLE
                        ? "A new reading is likely to matter, so it is asked sooner than a timer's "
                            + even
                            + "."
                        : wait > poller.plan.evenWait() * NOTABLE
                            ? "Queries are worth more elsewhere or later, so it waits longer than a"
                                + " timer's "
                                + even
                                + "."
                            : "It keeps about a timer's pace of " + even + ".");
  }
}
