package dev.pullwise.poll;

import dev.pullwise.files.Durations;
import java.util.OptionalInt;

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
    return Holdup.of(poller.ledger, sensor.link)
        .filter(holdup -> !(holdup.millis() + 1 < wanted.millis))
        .map(holdup -> new NextQuery((double) holdup.millis(), holdup.why()))
        .orElse(wanted);
  }

  private static NextQuery wanted(Poller poller, SensorStatus sensor) {
    DeviceState link = sensor.link;
    Pool pool = link.pool;
    long now = poller.ledger.now();
    double atTheLatest =
        link.dueAt() == Refreshes.NEVER ? Double.NaN : (double) Math.max(0, link.dueAt() - now);
    if (link.refreshes.filter(refreshes -> refreshes.dueAt() != Refreshes.NEVER).isPresent()
        && sensor.lastCause.isEmpty()) {
      return new NextQuery(
          atTheLatest,
          "It is asked at a timer's pace until the service's own times show a schedule.");
    }
    Decider decider = poller.poolOf(link).decider();
    int maxAge = sensor.entry().sensor().goe().maxAge();
    OptionalInt due = decider.scheduler.dueIn(sensor.index, maxAge + maxAge / 25 + 1);
    double chosenIn =
        due.isPresent()
            ? Math.max(due.getAsInt() * pool.slotMillis(), (double) (link.restsUntil - now))
            : Double.NaN;
    boolean renews = atTheLatest < chosenIn;
    double wait = (double) decider.known.age(sensor.index) + due.orElse(0);
    String even = Durations.rough(pool.waitMillis());
    return new NextQuery(
        renews ? atTheLatest : chosenIn,
        link.failuresInARow > 0
            ? Holdup.afterFailures(link)
            : !sensor.lastCause.isEmpty()
                ? "The last query brought it no reading: " + sensor.lastCause + "."
                : sensor.recent.isEmpty()
                    ? "It has no reading yet."
                    : due.isEmpty()
                        ? "The " + pool.scenario().policy().kind() + " policy decides slot by slot."
                        : renews || wait >= maxAge
                            ? "Its reading will be close to goe.max_age."
                            : wait < pool.evenWait() / NOTABLE
                                ? "A new reading is likely to matter, so it is asked sooner than a"
                                    + " timer's "
                                    + even
                                    + "."
                                : wait > pool.evenWait() * NOTABLE
                                    ? "Queries are worth more elsewhere or later, so it waits"
                                        + " longer than a timer's "
                                        + even
                                        + "."
                                    : "It keeps about a timer's pace of " + even + ".");
  }
}
