package dev.pullwise.scenario.fit;

import dev.pullwise.files.InputException;
import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.model.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the user asked of {@code fit}. Either file may be absent. */
public record FitRequest(
    @Nullable Path readings,
    @Nullable String column,
    LogOptions readingOptions,
    Shape shape,
    @Nullable Path lossLog,
    @Nullable String lossColumn,
    LossLog.@Nullable One one,
    LogOptions lossOptions) {

  /**
   * The scenario that is wanted.
   *
   * @param edges the user's own, in place of {@code levels} of equal width; may be empty
   * @param slot null for the median time between readings
   */
  public record Shape(
      int levels,
      List<Double> edges,
      Levels.Useful useful,
      @Nullable Duration slot,
      double holdout,
      double queryRate) {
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
      check(
          queryRate > 0 && queryRate <= 1,
          "--query-rate is "
              + queryRate
              + ", but it is the share of slots with a query. Write above 0 and up to 1, as in"
              + " 0.1.");
    }

    private static void check(boolean holds, String message) {
      if (!holds) {
        throw new InputException(message);
      }
    }
  }
}
