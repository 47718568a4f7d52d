package dev.pullwise.experiment.export;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Text;
import dev.pullwise.model.plan.Sensor;
import java.util.List;

/**
 * What a person knows a sensor's levels by: their readings under an aim of the truth, and else
 * their values.
 *
 * @param kind "value" or "reading"
 */
public record LevelNames(String kind, List<Double> numbers) {
  public static LevelNames of(Plan plan, int group) {
    Sensor sensor = plan.models().get(group).sensor();
    return plan.aim().needsTruth()
        ? new LevelNames("reading", sensor.truth().readings())
        : new LevelNames("value", sensor.source().values());
  }

  public String of(int level) {
    return Text.rounded(
        numbers.get(level), kind.equals("reading") ? 4 : numbers.size() > 20 ? 3 : 2);
  }
}
