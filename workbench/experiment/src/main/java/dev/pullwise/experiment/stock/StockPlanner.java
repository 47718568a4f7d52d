package dev.pullwise.experiment.stock;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Forecast;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.plan.StepSearch;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.push.Share;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.PolicyKind;
import dev.pullwise.scenario.named.Recorded;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Chooses the stock settings of a scenario's sensors. Each link gets an even share of the budget.
 */
public final class StockPlanner {
  private final Scenario scenario;
  private final List<SensorModel> models;
  private final double rate;
  private final double slotSeconds;
  private final Map<Integer, LinkSearch.Member> members = new ConcurrentHashMap<>();

  /** By the groups of sensors on the link. */
  private final Map<List<Integer>, LinkSearch> searches = new ConcurrentHashMap<>();

  /** Takes the scenario and its sensors' models from any policy's plan. */
  public StockPlanner(Plan other) {
    scenario = other.scenario();
    models = other.models();
    rate = Math.max(1e-9, scenario.evenRate());
    slotSeconds = scenario.slotLength().isZero() ? 1 : scenario.slotLength().toNanos() / 1e9;
  }

  public StockSettings settings(StockDevice device, int group) {
    Roster roster = scenario.roster();
    List<Integer> onLink = roster.groupsOnLinkOf(roster.firstOf(group));
    LinkSearch.Found found =
        searches
            .computeIfAbsent(
                onLink,
                groups ->
                    new LinkSearch(
                        groups.stream().map(this::member).toList(),
                        scenario.policy().onChange(),
                        rate,
                        slotSeconds))
            .best(device);
    int at = onLink.indexOf(group);
    return new StockSettings(
        device,
        found.rules().get(at),
        slotSeconds,
        member(group).scale().zigbeeUnits,
        found.rate(),
        found.losses().get(at));
  }

  /** For each group of sensors. */
  public List<StockSettings> settings(StockDevice device) {
    return FleetSolver.each(models.size(), group -> settings(device, group));
  }

  /** Those settings as a policy, which no budget holds back. */
  public Plan plan(StockDevice device) {
    List<PushRule> rules = settings(device).stream().<PushRule>map(StockSettings::rule).toList();
    List<PushOrders> orders =
        IntStream.range(0, models.size())
            .mapToObj(
                group -> {
                  Sensor sensor = models.get(group).sensor();
                  return new PushOrders(
                      rules.get(group),
                      Share.UNCOUNTED,
                      sensor.truth().readings(),
                      sensor.delay().maxSlots());
                })
            .toList();
    return new Plan(
        PolicyKind.ON_CHANGE,
        scenario,
        models,
        new Decision.Pusher(orders, rules),
        scenario.budget().withWindow(SpendingRules.NO_WINDOW),
        Forecast.none("fixed settings are tried, and not solved"),
        List.of());
  }

  private LinkSearch.Member member(int group) {
    return members.computeIfAbsent(
        group,
        unused -> {
          SensorEntry entry = scenario.entries().get(group);
          Recorded history = entry.history();
          var readings =
              new StepSearch(models.get(group), history == null ? null : history.replay(), rate);
          return new LinkSearch.Member(
              readings,
              new StepScale(readings.readings(), entry.unit()),
              entry.sensor().weight(),
              entry.sensor().truth().alarm());
        });
  }
}
