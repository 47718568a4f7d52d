package dev.pullwise.scenario;

import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.measure.Quantizer;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.scenario.keys.GoeKeys;
import dev.pullwise.scenario.named.Recorded;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One sensor of a scenario, with any copies of it.
 *
 * @param autoMaxAge whether the sensor's own max_age only stands in until one is found
 * @param edges the readings that part the levels, in the sensor's own units; empty if unknown
 * @param unit empty if unknown
 * @param history the readings that were fitted, if they are kept
 */
public record SensorEntry(
    Sensor sensor,
    boolean autoMaxAge,
    List<Double> edges,
    String unit,
    @Nullable Recorded recorded,
    @Nullable Recorded history,
    @Nullable Drift drift,
    Origin origin) {
  public @Nullable Replay replay() {
    return recorded == null ? null : recorded.replay();
  }

  /**
   * Gives a real reading its level: by the scenario's edges, or else by the nearest typical
   * reading.
   */
  public Quantizer quantizer() {
    return edges.isEmpty()
        ? Quantizer.byNearest(sensor.truth().readings())
        : Quantizer.byEdges(edges);
  }

  /** The same with a max_age that is yet to be found. */
  SensorEntry withAutoMaxAge() {
    origin.fill(GoeKeys.MAX_AGE, "auto");
    return new SensorEntry(
        sensor.withMaxAge(1), true, edges, unit, recorded, history, drift, origin);
  }

  /** The same with another model, and with nothing to replay. */
  public SensorEntry polledAs(Sensor live) {
    return new SensorEntry(live, false, edges, unit, null, history, drift, origin);
  }

  SensorEntry with(Sensor other) {
    return new SensorEntry(other, autoMaxAge, edges, unit, recorded, history, drift, origin);
  }
}
