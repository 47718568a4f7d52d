package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Forecast;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.OwnFigures;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.Solution;
import dev.pullwise.model.solver.Solver;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import java.util.List;
import java.util.Map;

/** The best tables for a scenario's mean budget, and their figures in the solver's model. */
record Optimum(List<WaitTable> tables, Forecast forecast) {
  static Optimum solve(Scenario scenario, SensorModels sensors) {
    List<SensorModel> models = sensors.all;
    SpendingRules budget = scenario.budget();
    sensors.checkSolvable();
    sensors.checkAffordable();
    List<WaitTable> tables;
    double queryPrice;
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
      queryPrice =
          optimum.price() * budget.costOfAll(scenario.roster()) / scenario.roster().links();
    }
    String inexactBecause =
        scenario.replays()
            ? "the run replays a log"
            : sensors.areLinksExact() ? "" : "the solver knows only a summary of the link";
    return new Optimum(tables, forecast(scenario, models, tables, inexactBecause, queryPrice));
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
                    new OwnFigures(models.get(group))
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
              : new OwnFigures(model).predict(table, scenario.measures());
        });
  }
}
