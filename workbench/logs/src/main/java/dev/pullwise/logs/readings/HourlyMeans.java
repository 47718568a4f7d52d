package dev.pullwise.logs.readings;

import dev.pullwise.files.Text;
import dev.pullwise.logs.table.LongList;
import dev.pullwise.logs.time.Times;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Home Assistant keeps a sensor's own readings for some days, and then only a figure for each hour.
 * Its export puts those first. Held for an hour each, they would pass for a sensor that is steady
 * and then jumps.
 *
 * @param series the readings to go by
 * @param warning empty if the export has no such rows
 */
public record HourlyMeans(Series series, Optional<String> warning) {
  private static final int LEAST_HOURS = 3;
  private static final int LEAST_READINGS = 20;

  /** Leaves them out if enough readings follow, unless the slots are so long that they will do. */
  public static HourlyMeans leftOutOf(Series series, @Nullable Duration slot) {
    LongList times = series.times();
    int hours = 0;
    while (hours < series.size() && times.get(hours) % Times.HOUR == 0) {
      hours++;
    }
    if (hours < LEAST_HOURS || (slot != null && slot.toHours() >= 1)) {
      return new HourlyMeans(series, Optional.empty());
    }
    // An hour's figure covers the whole hour, so a row that is followed sooner is a reading.
    int first =
        hours < series.size() && times.get(hours) - times.get(hours - 1) < Times.HOUR
            ? hours - 1
            : hours;
    String found =
        "The first "
            + Text.count(first, "row")
            + " are on the hour, as Home Assistant's hourly statistics are";
    return series.size() - first < LEAST_READINGS
        ? new HourlyMeans(
            series,
            Optional.of(
                found
                    + ". They hide how the sensor moves within an hour, so export its last few days"
                    + " for advice on shorter slots."))
        : new HourlyMeans(
            series.from(first),
            Optional.of(
                found
                    + ", and were left out, since they hide how the sensor moves within an hour."
                    + " The readings used start on "
                    + LocalDate.ofEpochDay(Math.floorDiv(times.get(first), Times.DAY))
                    + ". To use the hourly rows too, add --slot 1h."));
  }
}
