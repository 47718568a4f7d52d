package dev.pullwise.poll;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells the broker which sensors are online, and the log why one is not. */
final class Availability {
  private final Poller poller;
  private final long start;
  private final Map<SensorStatus, Boolean> published = new HashMap<>();

  /** Those of which the log's last word is that they are offline. */
  private final Set<SensorStatus> reported = new HashSet<>();

  Availability(Poller poller) {
    this.poller = poller;
    start = poller.ledger.now();
  }

  void check() {
    long now = poller.ledger.now();
    Map<String, List<String>> offline = new LinkedHashMap<>();
    List<String> back = new ArrayList<>();
    for (SensorStatus sensor : poller.sensors) {
      boolean online = sensor.isOnline(now);
      Boolean before = published.put(sensor, online);
      if (before == null || before != online) {
        poller.publisher.ifPresent(broker -> broker.availability(sensor.name, online));
      }
      // One that starts offline gets the time to be asked first.
      boolean isNews =
          Boolean.TRUE.equals(before)
              || sensor.answeredAt >= start
              || sensor.failures >= SensorStatus.MOST_FAILURES
              || now > start + sensor.freshFor();
      if (!online && isNews && reported.add(sensor)) {
        offline
            .computeIfAbsent(whyOffline(poller, sensor), why -> new ArrayList<>())
            .add(Text.quote(sensor.name));
      } else if (online && reported.remove(sensor)) {
        back.add(Text.quote(sensor.name));
      }
    }
    offline.forEach((why, names) -> poller.listener.onWarning(subject(names) + " offline. " + why));
    if (!back.isEmpty()) {
      poller.listener.onRecovery(subject(back) + " online again.");
    }
  }

  private static String whyOffline(Poller poller, SensorStatus sensor) {
    if (sensor.failuresInARow >= SensorStatus.MOST_FAILURES) {
      return "The last " + sensor.failuresInARow + " queries failed.";
    }
    String limit = Durations.rough((double) sensor.freshFor());
    return sensor.lastCause.isEmpty()
            && sensor.answeredAt > sensor.staleAt() - DeviceState.LAST_PART * sensor.freshFor() - 1
        ? "The service answers, but by its own time the reading is over "
            + limit
            + " old. If that is fresh enough, raise goe.max_age."
        : "There is no reading from the last " + limit + ". " + NextQuery.of(poller, sensor).why();
  }

  private static String subject(List<String> names) {
    return Text.some(names) + (names.size() == 1 ? " is" : " are");
  }
}
