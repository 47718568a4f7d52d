package dev.pullwise.scenario.fit;

import dev.pullwise.files.InputException;
import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.model.Limits;
import dev.pullwise.model.Signal;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Truth.Alarm;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the user asked of {@code fit}. Either log may be absent. */
public record FitRequest(
    @Nullable ReadingLog readings, @Nullable LinkLog loss, Shape shape, Aim aim) {
  /**
   * A log of readings, in files and folders.
   *
   * @param by the column that names each row's sensor, if any
   * @param hold whether each reading stands until the next; null leaves it to the format
   */
  public record ReadingLog(
      List<Path> paths,
      List<String> columns,
      @Nullable String by,
      @Nullable Boolean hold,
      LogOptions options) {}

  /** A log of losses. */
  public record LinkLog(
      Path path, @Nullable String column, LossLog.@Nullable One one, LogOptions options) {}

  /**
   * How readings become a source.
   *
   * @param edges the user's own, in place of {@code levels} of equal width; may be empty
   * @param slot null for the median time between readings
   * @param signal null to detect it
   */
  public record Shape(
      int levels,
      List<Double> edges,
      Levels.Useful useful,
      @Nullable Duration slot,
      double holdout,
      @Nullable Signal signal) {
    /** With the signal left to be detected. */
    public Shape(
        int levels,
        List<Double> edges,
        Levels.Useful useful,
        @Nullable Duration slot,
        double holdout) {
      this(levels, edges, useful, slot, holdout, null);
    }

    public Shape {
      check(
          levels >= 2 && levels <= Limits.LEVELS,
          "--levels is " + levels + ". Write from 2 to " + Limits.LEVELS + ".");
      check(
          edges.size() < Limits.LEVELS
              && edges.stream().allMatch(Double::isFinite)
              && edges.stream().distinct().sorted().toList().equals(edges),
          "--edges needs up to " + (Limits.LEVELS - 1) + " rising numbers, as in 400,800,1200.");
      check(slot == null || !slot.isZero(), "--slot is 0. Write a length of time, such as 5m.");
      check(
          holdout >= 0 && holdout < 1,
          "--holdout is "
              + holdout
              + ", but it is the share of the log to replay. Write from 0 to below 1, as in 0.5.");
    }
  }

  /**
   * What the policy is for, and what it may spend.
   *
   * @param minimize null for the most GoE
   * @param queriesPerDay over all sensors, in place of each link's {@code queryRate}
   * @param together whether all sensors share one link
   */
  public record Aim(
      @Nullable Measure minimize,
      @Nullable Alarm alarm,
      double queryRate,
      @Nullable Double queriesPerDay,
      boolean together) {
    public Aim {
      check(
          queryRate > 0 && queryRate <= 1,
          "--query-rate is "
              + queryRate
              + ", but it is the share of slots with a query. Write above 0 and up to 1, as in"
              + " 0.1.");
      check(
          queriesPerDay == null || (queriesPerDay > 0 && queriesPerDay < 1e15),
          "--queries-per-day is " + queriesPerDay + ". Write a number above 0, such as 100.");
      check(
          minimize != Measure.ALARM || alarm != null,
          "--minimize alarm needs a threshold. Add --alarm-above X or --alarm-below X.");
      check(
          alarm == null || Double.isFinite(alarm.threshold()),
          "The alarm's threshold must be a reading, such as -12.");
    }
  }

  private static void check(boolean holds, String message) {
    if (!holds) {
      throw new InputException(message);
    }
  }
}
