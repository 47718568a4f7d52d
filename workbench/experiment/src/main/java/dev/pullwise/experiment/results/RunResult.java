package dev.pullwise.experiment.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pullwise.model.Prediction;
import dev.pullwise.node.metrics.Count;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One policy at one point, as {@code summary.json} gives it.
 *
 * @param slots those that ran, which are fewer than planned in a partial run
 */
public record RunResult(
    String policy,
    Map<String, Object> varied,
    int slots,
    int replications,
    int maxAge,
    boolean partial,
    double seconds,
    Map<String, Long> messages,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Wire wire,
    Spending budget,
    Measured measured,
    @Nullable Prediction predicted,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Pacing pacing,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Gain gain,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable PeriodicMatch periodicMatch,
    List<String> warnings) {
  /** What crossed the sockets between the agents. */
  public record Wire(long ticks, long frames, long bytes) {}

  /** Means per slot. */
  public record Measured(Estimate goe, Estimate ngoe, Estimate age, Estimate queryRate) {}

  /** How well a run by the wall clock kept time. */
  public record Pacing(
      double slotSeconds, long overruns, double meanJitterSeconds, double mostJitterSeconds) {}

  /** How much better the policy named by {@code of} did than this one, on the same luck. */
  public record Gain(
      String of, Estimate goe, Estimate goePercent, Estimate ngoe, Estimate ngoePercent) {}

  /**
   * What a periodic poll needs to reach this policy's GoE. All NaN if no rate does.
   *
   * @param times its queries over this policy's
   */
  public record PeriodicMatch(double queryRate, double queries, double times) {}

  public long count(Count count) {
    return messages.getOrDefault(count.key(), 0L);
  }
}
