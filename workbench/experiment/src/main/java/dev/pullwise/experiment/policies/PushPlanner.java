package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Forecast;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.internal.budget.Reserve;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.PushModel;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.push.PushTable;
import dev.pullwise.model.push.Share;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.List;
import java.util.Map;

/**
 * Plans {@code push}: the optimum of sensors that decide for themselves and hear of each arrival.
 */
final class PushPlanner {
  private final Scenario scenario;
  private final SensorModels sensors;
  private final List<SensorModel> models;
  private final SpendingRules budget;
  private final PushBudgets budgets;

  PushPlanner(Scenario scenario, SensorModels sensors) {
    this.scenario = scenario;
    this.sensors = sensors;
    models = sensors.all;
    budget = scenario.budget();
    budgets = new PushBudgets(scenario, models);
  }

  Plan plan() {

    sensors.checkSolvable();
    if (scenario.policy().aim() != Measure.AOII) {
      sensors.checkAffordable();
    }
    List<PushModel> pushed = sensors.each(this::pushModel);
    // The summary of a link with bursts may force more sends than the link does. Each sensor's
    // share then holds them back.
    double forced =
        models.stream().noneMatch(model -> model.link().needsWait())
            ? 0
            : budgets.costOf(group -> pushed.get(group).leastRate());
    FleetSolver.Optimum optimum = PushModel.solve(pushed, Math.max(forced, budget.perSlot()));
    List<PushRule> tables =
        sensors.each(
            group ->
                new PushTable(pushed.get(group).states(), optimum.tables().get(group).first()));
    List<Map<Measure, Double>> figures =
        sensors.each(
            group ->
                pushed
                    .get(group)
                    .predict(
                        optimum.tables().get(group).first(),
                        Measures.predictable(scenario.measures())));
    String inexactBecause =
        scenario.replays()
            ? "the run replays a log"
            : models.stream().anyMatch(model -> model.link().needsWait())
                ? "push is solved as if the loss were independent and nothing delayed"
                : models.stream().anyMatch(model -> model.sensor().queryLoss() > 0)
                    ? "push is solved as if an update whose ack is lost had been lost itself"
                    : "";
    boolean paces = budget.isHard() || !inexactBecause.isEmpty();
    SpendingRules rules = paces ? budget.hardOver(scenario.slots()) : budget;
    List<Share> shares =
        budgets.shares(
            figures.stream()
                .mapToDouble(each -> each.getOrDefault(Measure.QUERY_RATE, 0.0))
                .toArray(),
            rules,
            models.stream().anyMatch(SensorModel::drifts) ? Reserve.SHARE : 0);
    return new Plan(
        PolicyKind.PUSH,
        scenario,
        pushed.stream().map(PushModel::model).toList(),
        new Decision.Pusher(
            sensors.each(
                group ->
                    budgets.orders(
                        group,
                        paces
                            ? pushed.get(group).ladder(shares.get(group), scenario.hasWindows())
                            : tables.get(group),
                        shares.get(group))),
            tables),
        rules,
        Forecast.of(
            figures,
            inexactBecause,
            optimum.price() * budget.costOfAll(scenario.roster()) / scenario.roster().sensors()),
        scenario.policy().aim() == Measure.AOII ? sensors.notes : sensors.warningsOfForcedPulls());
  }

  private PushModel pushModel(int group) {
    SensorEntry entry = scenario.entries().get(group);
    return entry
        .origin()
        .withLocation(
            () ->
                entry.autoMaxAge()
                    ? PushModel.withAutoMaxAge(models.get(group), scenario.evenRate())
                    : new PushModel(models.get(group)));
  }
}
