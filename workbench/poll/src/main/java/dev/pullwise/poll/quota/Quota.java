package dev.pullwise.poll.quota;

import static java.util.Objects.requireNonNull;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.sensing.device.Device;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * At most so many queries in any stretch of time, or in each of the stretches that start from a
 * time of day.
 *
 * @param resets null for a window that slides
 * @param reserve so many of the queries are left for the user's other calls
 * @param sensors those that it covers, or none for all
 */
public record Quota(
    int queries, Duration per, @Nullable Reset resets, int reserve, List<String> sensors) {
  private static final Duration DAY = Duration.ofDays(1);
  public static final int MOST_QUERIES = 1_000_000;
  private static final String EXAMPLE = "[{queries: 100, per: 1d}]";

  /** A time of day in a zone. */
  public record Reset(LocalTime time, ZoneId zone) {
    private long on(LocalDate day) {
      return day.atTime(time).atZone(zone).toInstant().toEpochMilli();
    }
  }

  /** From a time up to, but not including, another. Both count milliseconds since 1970. */
  record Window(long start, long end) {}

  public static List<Quota> read(Setting list, Collection<String> known) {
    return list.items("item", EXAMPLE).stream().map(item -> of(item, known)).distinct().toList();
  }

  private static Quota of(Setting item, Collection<String> known) {
    if (!item.entries().keySet().containsAll(List.of("queries", "per"))
        || !List.of("queries", "per", "resets", "reserve", "sensors")
            .containsAll(item.entries().keySet())) {
      throw item.error(
          "it takes queries and per, and may take resets, reserve and sensors. Write one such as"
              + " {queries: 100, per: 1d, resets: \"00:00 UTC\"}.");
    }
    Setting per = item.child("per", "");
    if (per.duration("").toMillis() < 1) {
      throw per.error("it cannot be under 1ms. Write a longer time.");
    }
    int queries = item.child("queries", "").count(1, MOST_QUERIES);
    List<Setting> sensors =
        item.child("sensors").map(list -> list.items("item", "[living-room]")).orElse(List.of());
    for (Setting sensor : sensors) {
      if (!known.contains(sensor.text())) {
        throw sensor.error(
            "no sensor has that name. Did you mean " + Text.nearest(sensor.text(), known) + "?");
      }
    }
    return new Quota(
        queries,
        per.duration(""),
        item.child("resets").map(resets -> reset(resets, per.duration(""))).orElse(null),
        item.child("reserve", "0").count(0, queries - 1),
        sensors.stream().map(Setting::text).toList());
  }

  private static Reset reset(Setting resets, Duration per) {
    if (DAY.toMillis() % per.toMillis() != 0) {
      throw resets.error(
          "a time of day says when a window starts only if per is 1d or divides a day. Remove it: a"
              + " window that slides keeps the quota whenever it resets.");
    }
    String[] parts = resets.text().strip().split("\\s+", 2);
    try {
      return new Reset(
          LocalTime.parse(parts[0].replaceFirst("^\\d:", "0$0")),
          ZoneId.of(parts.length > 1 ? parts[1] : ""));
    } catch (DateTimeException e) {
      throw resets.error(
          "it needs a time of day and a zone. Write one such as \"00:00 Europe/Berlin\" or \"08:00"
              + " UTC\".");
    }
  }

  /**
   * For a quota that resets. A day's window is a day by the zone's clocks, whether that has 23, 24
   * or 25 hours.
   */
  Window windowAt(long wall) {
    Reset reset = requireNonNull(resets);
    LocalDate day = LocalDate.ofInstant(Instant.ofEpochMilli(wall), reset.zone());
    day = reset.on(day) > wall ? day.minusDays(1) : day;
    long first = reset.on(day);
    long next = reset.on(day.plusDays(1));
    long start = first + (wall - first) / per.toMillis() * per.toMillis();
    return per.equals(DAY)
        ? new Window(first, next)
        : new Window(start, Math.min(next, start + per.toMillis()));
  }

  /** One sensor that it covers is enough, since the device's sensors share each request. */
  public boolean covers(Device device) {
    return sensors.isEmpty() || !Collections.disjoint(sensors, device.sensors());
  }

  public int usable() {
    return queries - reserve;
  }

  /** Usable queries per millisecond. */
  public double rate() {
    return (double) usable() / per.toMillis();
  }

  @Override
  public String toString() {
    String length =
        per.toMinutesPart() > 0 && per.toMillis() % 60_000 == 0
            ? per.toMinutes() + "m"
            : Durations.format(per);
    return queries
        + " per "
        + length
        + (resets == null ? "" : " from " + resets.time() + " " + resets.zone())
        + (reserve == 0 ? "" : " less " + reserve)
        + (sensors.isEmpty() ? "" : " for " + String.join(", ", sensors));
  }
}
