package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Outside;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Table;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.solver.Algorithm1;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a policy's planner works with, and the planners that are too short for a file of their own.
 *
 * @param rate each sensor's query rate, for a baseline
 * @param own the schedule of {@link PolicyKind#OWN}
 */
record Planning(
    PolicyKind kind,
    double rate,
    Scenario scenario,
    SensorModels sensors,
    Supplier<Optimum> optimum,
    @Nullable Outside own) {
  Schedules schedules() {
    return new Schedules(scenario, sensors.all);
  }

  Forecaster forecaster() {
    return new Forecaster(scenario, sensors);
  }

  Plan algorithm1() {
    Scenario.Choice choice = scenario.policy();
    return forecaster()
        .ofAlgorithm1(
            Algorithm1.solve(
                sensors.plainProblem(), sensors.objective(), choice.eta(), choice.discount()));
  }

  Plan solvedTable(BiFunction<Problem, Objective, Table> solver) {
    return forecaster().ofTable(kind, solver.apply(sensors.plainProblem(), sensors.objective()));
  }

  Plan givenTables() {
    List<WaitTable> tables = scenario.policy().tables();
    return forecaster()
        .ofTables(
            kind,
            given(
                tables.isEmpty() ? null : tables, "table", "policy.pull_from_age or policy.file"));
  }

  Plan atRandom() {
    return scenario.isFleet()
        ? rival(RivalSchedule.Rule.AT_RANDOM)
        : forecaster()
            .ofTable(kind, Table.of(1, scenario.roster().levels()[0], (age, level) -> rate));
  }

  Plan rival(RivalSchedule.Rule rule) {
    return forecaster().ofRule(kind, schedules().rule(rule, "", rate));
  }

  Plan givenIndex() {
    String formula =
        given(scenario.policy().index(), "formula", "policy.index, as in weight * age^2");
    RivalSchedule index = schedules().rule(RivalSchedule.Rule.FORMULA, formula, rate);
    List<StateSpace> states = scenario.states();
    IntStream.range(0, states.size())
        .mapToObj(group -> Map.entry(index.traits().get(group), states.get(group)))
        .distinct()
        .forEach(group -> index.checkFormula(group.getKey(), group.getValue()));
    return forecaster().ofRule(kind, index);
  }

  private <T> T given(@Nullable T part, String what, String cure) {
    if (part == null) {
      throw new ModelException(
          "policy.kind",
          "The policy is " + kind + ", but no " + what + " is given. Add " + cure + ".");
    }
    return part;
  }
}
