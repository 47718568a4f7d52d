package dev.pullwise.poll;

import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.scenario.SensorEntry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the poller knows of one sensor: its latest readings, its failures, and whether it is online.
 */
final class SensorStatus {
  /** A time up to this far ahead of the machine's clock is put down to clocks that differ. */
  static final long MOST_AHEAD_MILLIS = 300_000;

  /** It is offline after so many failures in a row. */
  static final int MOST_FAILURES = 3;

  /**
   * Unless goe.max_age is set, a reading stays fresh for at least so many of the gaps that its
   * service or its min_gap forces.
   */
  private static final int FRESH_GAPS = 3;

  private static final long LONGEST_REFRESH_MILLIS = Duration.ofDays(1).toMillis();
  private static final int SHOWN_READINGS = 400;

  /** A reading, at a time on the ledger's clock. */
  record Point(long at, double reading) {}

  final String name;
  final DeviceState link;

  /** Its number in its pool. */
  final int index;

  final Deque<Point> recent = new ArrayDeque<>();
  long failures;
  int failuresInARow;
  String lastCause = "";

  /** When an answer last held its reading, new or not. */
  long answeredAt = Long.MIN_VALUE;

  private final int kept;
  private final long maxAgeMillis;
  private final boolean maxAgeIsSet;
  private PollFolder.@Nullable Reading latest;

  /**
   * The least gap between its latest stored readings, which serves until the service's refreshes
   * have been seen again.
   */
  private long storedGap;

  /**
   * Only a sensor that has a chart keeps more than its last reading. The spacing is the least time
   * between its queries that min_gap leaves.
   */
  SensorStatus(String name, DeviceState link, int index, boolean charted, long spacing) {
    this.name = name;
    this.link = link;
    this.index = index;
    kept = charted ? SHOWN_READINGS : 1;
    maxAgeIsSet = link.pool.setMaxAges().contains(name);
    maxAgeMillis =
        Math.max(
            (long) (entry().sensor().goe().maxAge() * link.pool.slotMillis()),
            maxAgeIsSet ? 0 : FRESH_GAPS * spacing);
  }

  SensorEntry entry() {
    return link.pool.scenario().entries().get(index);
  }

  Optional<PollFolder.Reading> latest() {
    return Optional.ofNullable(latest);
  }

  double reading() {
    return latest == null ? Double.NaN : latest.reading();
  }

  /** For how many milliseconds a reading is fresh. */
  long freshFor() {
    long gap =
        link.refreshes.map(known -> known.hasAGap() ? known.slowGap() : storedGap).orElse(0L);
    return Math.max(
        maxAgeMillis, maxAgeIsSet ? 0 : FRESH_GAPS * Math.min(gap, LONGEST_REFRESH_MILLIS));
  }

  /** When its reading stops being fresh, or 0 without one. */
  long staleAt() {
    return recent.isEmpty() ? 0 : recent.getLast().at() + freshFor();
  }

  boolean isOnline(long now) {
    return !recent.isEmpty() && now <= staleAt() && failuresInARow < MOST_FAILURES;
  }

  /**
   * Takes its stored readings, oldest first. One from the future has an unknown age, and so counts
   * as stale.
   */
  void recall(List<PollFolder.Reading> past, long now, long wall) {
    storedGap =
        IntStream.range(Math.max(1, past.size() - 8), past.size())
            .mapToLong(at -> past.get(at).wall() - past.get(at - 1).wall())
            .filter(gap -> gap > 0)
            .min()
            .orElse(0);
    for (PollFolder.Reading reading : past) {
      long age = wall - reading.wall();
      add(reading, now - (age < 0 ? freshFor() + 1 : age));
    }
  }

  /**
   * Takes an answer's reading, and says whether it is new. Only one with the service's own time can
   * be a repeat.
   */
  boolean hear(PollFolder.Reading reading, boolean hasItsOwnTime, long now, long wall) {
    // A stored reading may bear the time of its query, which is later than the service's. One that
    // was stamped ahead counts as taken when it came.
    long takenAt = now - (wall - reading.wall());
    boolean repeats =
        hasItsOwnTime
            && latest != null
            && (reading.equals(latest)
                || (answeredAt != Long.MIN_VALUE
                    && reading.wall() < latest.wall()
                    && takenAt < recent.getLast().at()));
    if (!repeats) {
      add(reading, Math.min(now, takenAt));
    }
    answeredAt = now;
    failuresInARow = 0;
    lastCause = "";
    return !repeats;
  }

  void fail(String cause) {
    failures++;
    failuresInARow++;
    lastCause = cause;
  }

  private void add(PollFolder.Reading reading, long at) {
    latest = reading;
    recent.addLast(new Point(at, reading.reading()));
    if (recent.size() > kept) {
      recent.removeFirst();
    }
  }
}
