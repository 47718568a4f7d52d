package dev.pullwise.experiment.results.charted;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pullwise.scenario.Dates;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first replication over the whole run, in a bounded number of stretches.
 *
 * @param readings of the first sensor; empty unless the truth is measured
 * @param threshold of its alarm, or NaN
 * @param pulls for each traced sensor of a fleet, its queries in each of some equal stretches of
 *     {@code pullSlots}
 * @param aim the aim's mean over the traced sensors, in stretches of {@code aimSlots}
 * @param queriesByHour empty without a time of day
 * @param estimates at the end of each stretch of the readings; null if the run kept none
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record WholeRun(
    List<Stretch> readings,
    double threshold,
    int pullSlots,
    List<List<Integer>> pulls,
    int aimSlots,
    List<Double> aim,
    List<Integer> queriesByHour,
    @Nullable List<Double> estimates,
    @Nullable Dates dates) {
  /**
   * Some slots from {@code slot} on: the range of the truth, what was held at their end, and the
   * queries in them.
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  public record Stretch(int slot, double low, double high, double held, int pulls) {}
}
