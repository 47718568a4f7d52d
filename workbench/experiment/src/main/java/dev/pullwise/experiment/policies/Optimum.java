package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Forecast;
import dev.pullwise.files.Text;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.LongRunFigures;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.Solution;
import dev.pullwise.model.solver.Solver;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The best tables for a scenario's mean budget, and their figures in the solver's model.
 *
 * @param warnings for a plan that runs those tables
 */
record Optimum(List<WaitTable> tables, Forecast forecast, List<String> warnings) {
  static Optimum solve(Scenario scenario, SensorModels sensors) {
    List<SensorModel> models = sensors.all;
    SpendingRules budget = scenario.budget();
    sensors.checkSolvable();
    sensors.checkAffordable();
    List<WaitTable> tables;
    double queryPrice;
    double bound = Double.NaN;
    if (sensors.isPlain()) {
      // The fleet's solver finds the same table, but its coin may differ in the last bit.
      Solution solution = Solver.solve(sensors.plainProblem(), sensors.objective());
      tables = List.of(new WaitTable(solution.table(), null));
      queryPrice = solution.queryPrice() * scenario.roster().weightOf(0);
    } else {
      FleetSolver.Optimum optimum =
          FleetSolver.solve(
              models,
              budget.perSlot(),
              scenario.hasVariables()
                  ? SpendingRules.NO_CAP
                  : budget.sensorsPerSlot(scenario.roster()));
      tables = optimum.tables();
      if (scenario.sensors().stream().anyMatch(Optimum::mayLockIntoACycle)) {
        bound = FleetSolver.bound(models, budget.perSlot(), optimum.price());
      }
      queryPrice =
          optimum.price() * budget.costOfAll(scenario.roster()) / scenario.roster().links();
    }
    String inexactBecause =
        scenario.replays()
            ? "the run replays a log"
            : sensors.areLinksExact() ? "" : "the solver knows only a summary of the link";
    Forecast forecast = forecast(scenario, models, tables, inexactBecause, queryPrice);
    NamedMeasure aim = scenario.policy().aim();
    double reached =
        Double.isNaN(bound)
            ? bound
            : SensorModel.fleetFigures(models, forecast.planned()).getOrDefault(aim, Double.NaN);
    return new Optimum(
        tables,
        forecast,
        bound - aim.direction() * reached > 1e-4 * Math.abs(bound) + 1e-7
            ? List.of(
                "effect-aware's table has a mean "
                    + aim.noun()
                    + " of "
                    + Text.figure(reached)
                    + ", where a policy that takes turns between two tables could near "
                    + Text.figure(aim.direction() * bound)
                    + ". Without loss, each of those keeps to a cycle of its own, and no one coin"
                    + " mixes them. A channel.loss of 0.001 would join the cycles.")
            : List.of());
  }

  /** Only a pull that is sure to arrive can keep in step with a variable that cycles. */
  private static boolean mayLockIntoACycle(Sensor sensor) {
    StateSpace states = sensor.states();
    return states.hasVariables()
        && sensor.queryLoss() == 0
        && IntStream.range(0, states.size())
            .anyMatch(state -> states.loss(state, sensor.loss().mean()) == 0);
  }

  static Forecast forecast(
      Scenario scenario,
      List<SensorModel> models,
      List<WaitTable> tables,
      String inexactBecause,
      double queryPrice) {
    List<Map<NamedMeasure, Double>> figures = figures(scenario, models, tables);
    Forecast forecast = Forecast.of(figures, inexactBecause, queryPrice);
    return !scenario.costsVary()
        ? forecast
        : forecast.spending(
            FleetSolver.each(
                models.size(),
                group ->
                    new LongRunFigures(models.get(group))
                        .cost(
                            tables.get(group),
                            figures.get(group).getOrDefault(Measure.QUERY_RATE, 0.0))));
  }

  /** Of a timer, only the query rate is known. */
  static List<Map<NamedMeasure, Double>> figures(
      Scenario scenario, List<SensorModel> models, List<WaitTable> tables) {
    return FleetSolver.each(
        models.size(),
        group -> {
          WaitTable table = tables.get(group);
          // A table without a retry rule is judged as if the loss were independent and nothing
          // delayed.
          SensorModel model =
              table.retry() == null ? models.get(group).simplified() : models.get(group);
          return table.isTimer()
              ? Map.<NamedMeasure, Double>of(Measure.QUERY_RATE, table.timerRate())
              : new LongRunFigures(model).predict(table, scenario.measures());
        });
  }
}
