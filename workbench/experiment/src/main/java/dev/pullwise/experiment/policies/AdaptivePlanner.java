package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Forecast;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.learn.Prior;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Plans {@code adaptive}: what each group of sensors believes before its first update. */
final class AdaptivePlanner {
  private final Scenario scenario;
  private final Scenario.Choice choice;
  private final SensorModels sensors;
  private final List<SensorModel> models;

  AdaptivePlanner(Scenario scenario, SensorModels sensors) {
    this.scenario = scenario;
    this.sensors = sensors;
    choice = scenario.policy();
    models = sensors.all;
  }

  Plan plan() {
    if (models.stream().allMatch(model -> model.link().meanLoss() < 1)) {
      sensors.checkAffordable();
    }
    // A learner of error takes only its levels and its max_age from the scores, so sensors can
    // share those large tables.
    Map<Object, Scores> shared = new HashMap<>();
    List<Prior> priors =
        IntStream.range(0, models.size())
            .mapToObj(
                group -> {
                  Sensor sensor = models.get(group).sensor();
                  Object alike =
                      choice.aim() == Measure.ERROR
                          ? List.of(sensor.source().levels(), sensor.goe().maxAge())
                          : group;
                  return prior(
                      group,
                      shared.computeIfAbsent(alike, unused -> models.get(group).goeScores()));
                })
            .toList();
    // A learning policy can't predict its own query rate, so it tracks what it has spent.
    return new Plan(
        PolicyKind.ADAPTIVE,
        scenario,
        models,
        new Decision.Learner(new AdaptiveSchedule(Measures.solvable(choice.aim()), priors)),
        scenario.budget().hardOver(scenario.slots()),
        Forecast.none("it learns as it polls"),
        sensors.warningsOfForcedPulls());
  }

  private Prior prior(int group, Scores scores) {
    Sensor sensor = models.get(group).sensor();
    Transitions transitions = choice.startsFromScenario() ? sensor.source().transitions() : null;
    Drift drift =
        transitions == null || choice.aim() != Measure.ERROR
            ? null
            : Objects.requireNonNullElseGet(
                scenario.entries().get(group).drift(), () -> Drift.of(transitions, sensor.truth()));
    return new Prior(
        sensor.weight(),
        sensor.delay().maxSlots(),
        scores,
        sensor.truth(),
        transitions,
        drift,
        false);
  }
}
