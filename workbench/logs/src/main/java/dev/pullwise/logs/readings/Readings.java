package dev.pullwise.logs.readings;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.columns.Block;
import dev.pullwise.logs.columns.Log;
import dev.pullwise.logs.columns.Request;
import dev.pullwise.logs.columns.ValueColumn;
import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.table.ColumnNames;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.logs.time.ClockSteps;
import dev.pullwise.logs.time.Times;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The sensors of one log.
 *
 * @param sensors some of which may be empty, where there are several
 * @param timed false if a row is a slot
 * @param hasClock whether the times tell the hour of day
 * @param utc whether that is the hour in UTC, and not by the logger's own clock
 * @param fromHomeAssistant whether it is that system's export, which has a row only where a reading
 *     changes
 * @param warnings about each sensor, in the sensors' order
 */
public record Readings(
    List<Series> sensors,
    boolean timed,
    boolean hasClock,
    boolean utc,
    boolean fromHomeAssistant,
    List<String> remarks,
    List<List<String>> warnings) {
  private static final Set<String> HOME_ASSISTANT = Set.of("entityid", "state", "lastchanged");
  private static final int HANDFUL = 20;

  public static Readings read(
      List<Path> paths, List<String> columns, @Nullable String by, LogOptions options) {
    Log log = logOf(paths, new Request(columns, by, Request.Purpose.READINGS, options));
    Times clock = log.clock();
    Set<String> remarks = new LinkedHashSet<>(log.remarks());
    List<Series> sensors = new ArrayList<>();
    List<List<String>> warnings = new ArrayList<>();
    Set<String> names = new HashSet<>();
    int restarts = 0;
    boolean hasClock = true;
    for (Block block : log.blocks()) {
      ClockSteps steps =
          clock == null ? null : ClockSteps.mend(block.times(), clock, block::sameReadings);
      remarks.addAll(steps == null ? List.of() : steps.remarks());
      restarts += steps == null ? 0 : steps.restarts();
      hasClock &= steps != null && steps.keepsTheHour();
      for (int at = 0; at < log.columns().size(); at++) {
        ValueColumn column = log.columns().get(at);
        var builder =
            new SeriesBuilder(
                block.times(), block.values().get(at), log.columns().size() == 1, clock != null);
        if (sensors.isEmpty()) {
          log.selection().checkOneSensor(builder.timesClash(), restarts).ifPresent(remarks::add);
        }
        Series series =
            builder.build(
                unique(
                    by == null
                        ? column.name()
                        : log.columns().size() == 1
                            ? block.key()
                            : block.key() + " " + column.name(),
                    names),
                column.unit(),
                log.sparse());
        sensors.add(series);
        warnings.add(
            Stream.of(builder.warnings, Sentinels.warnings(series), handful(series, log))
                .flatMap(List::stream)
                .toList());
      }
    }
    return new Readings(
        sensors,
        clock != null,
        hasClock,
        clock != null && clock.isUtc(),
        log.header().stream().map(ColumnNames::key).toList().containsAll(HOME_ASSISTANT),
        List.copyOf(remarks),
        warnings);
  }

  private static Log logOf(List<Path> paths, Request request) {
    try {
      return Log.read(paths, request);
    } catch (InputException unread) {
      Path first = paths.get(0);
      if (LossLog.isToolOutput(first, request.options())) {
        throw new InputException(
            first.toString(),
            "is the output of ping or a tool like it, which tells of lost packets and holds no"
                + " sensor's readings. Give it as --loss-log "
                + Text.shellWord(first.toString())
                + ", beside a log of readings.");
      }
      throw unread;
    }
  }

  private static List<String> handful(Series series, Log log) {
    boolean few =
        series.size() > 0
            && series.size() < HANDFUL
            && log.rows() >= 4L * (series.size() + series.repeats()) * log.blocks().size()
            && log.rows() >= HANDFUL;
    return few
        ? List.of(
            "The fit rests on only "
                + Text.count(series.size(), "reading")
                + " out of "
                + Text.count(log.rows(), "row")
                + ". Check the column, and any --where or --missing.")
        : List.of();
  }

  /** A name that a scenario takes, and that no sensor before it has. */
  private static String unique(String wanted, Set<String> taken) {
    String stem =
        StringUtils.defaultIfEmpty(
            Text.printable(StringUtils.left(wanted, 180)).strip(), "unnamed");
    String name = stem;
    for (int copy = 2; !taken.add(name); copy++) {
      name = stem + " (" + copy + ")";
    }
    return name;
  }
}
