package dev.pullwise.scenario;

import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.scenario.named.Recorded;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One sensor of a scenario, with any copies of it.
 *
 * @param autoMaxAge whether the sensor's own max_age only stands in until one is found
 * @param edges the readings that part the levels, in the sensor's own units; empty if unknown
 * @param unit empty if unknown
 */
public record SensorEntry(
    Sensor sensor,
    boolean autoMaxAge,
    List<Double> edges,
    String unit,
    @Nullable Recorded recorded,
    @Nullable Drift drift,
    Origin origin) {
  public @Nullable Replay replay() {
    return recorded == null ? null : recorded.replay();
  }

  /**
   * The edges that give a real reading its level: the scenario's, or else those halfway between the
   * levels' readings.
   */
  public List<Double> partings() {
    List<Double> readings = sensor.truth().readings().stream().sorted().toList();
    return !edges.isEmpty()
        ? edges
        : IntStream.range(1, readings.size())
            .mapToObj(level -> readings.get(level - 1) / 2 + readings.get(level) / 2)
            .toList();
  }

  /** The same with another model, and with nothing to replay. */
  public SensorEntry polledAs(Sensor live) {
    return new SensorEntry(live, false, edges, unit, null, drift, origin);
  }
}
