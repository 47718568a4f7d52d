package dev.pullwise.experiment.policies;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Forecast;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Text;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.plan.StepSearch;
import dev.pullwise.model.push.OnChange;
import dev.pullwise.model.push.Share;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import dev.pullwise.scenario.named.Recorded;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans {@code on-change}: it finds the settings that the scenario leaves open. */
final class OnChangePlanner {
  /**
   * A moving step changes by the factor e for each so many messages that it is ahead or behind:
   * this share of a window's, within these bounds.
   */
  private static final double CREDIT_SHARE = 0.07;

  private static final double LEAST_CREDIT = 4;
  private static final double MOST_CREDIT = 60;

  /**
   * No sensor of a fleet under on-change gets less than this part of an even share, before all are
   * scaled to the budget.
   */
  private static final double LEAST_SHARE = 0.3;

  private final Scenario scenario;
  private final SensorModels sensors;
  private final List<SensorModel> models;
  private final SpendingRules budget;
  private final PushBudgets budgets;

  OnChangePlanner(Scenario scenario, SensorModels sensors) {
    this.scenario = scenario;
    this.sensors = sensors;
    models = sensors.all;
    budget = scenario.budget();
    budgets = new PushBudgets(scenario, models);
  }

  /**
   * A fixed step keeps no budget of its own. A moving one counts what it sends, and keeps a
   * reserve.
   */
  Plan plan() {
    Scenario.OnChangeKeys keys = scenario.policy().onChange();
    boolean moves = keys.delta() == null;
    double even = Math.max(1e-9, scenario.evenRate());
    List<StepSearch> searches =
        sensors.each(group -> new StepSearch(models.get(group), history(group), even));
    double[] rates =
        moves && models.size() > 1 && !scenario.roster().sharesLinks()
            ? split(searches, even)
            : sensors.each(group -> even).stream().mapToDouble(rate -> rate).toArray();
    List<StepSearch.Trial> alone =
        sensors.each(
            group ->
                moves
                    ? searches
                        .get(group)
                        .best(
                            given(group, searches.get(group), rates[group]),
                            rates[group],
                            keys.minGap() == null,
                            keys.maxGap() == null)
                    : searches.get(group).tried(given(group, searches.get(group), even)));
    List<StepSearch.Trial> trials =
        onTheirLinks(searches, alone, moves ? even : Double.POSITIVE_INFINITY);
    SpendingRules rules = moves ? budget.hardOver(scenario.slots()) : budget;
    List<Share> shares = budgets.shares(rates, rules, moves);
    List<String> warnings = new ArrayList<>(sensors.notes);
    double spent = budgets.costOf(group -> trials.get(group).rate());
    if (spent > 1.05 * budget.perSlot()) {
      warnings.add(
          "on-change wants "
              + Text.rounded(spent / budget.perSlot(), 3)
              + " times the budget on the model or the fitted log"
              + (rules.isHard() ? ", so the budget will cut it off. " : ". ")
              + (moves
                  ? "No step helps that, since the heartbeat and the alarms alone send more. Raise"
                      + " policy.max_gap or goe.max_age."
                  : "A fixed step keeps no budget. Remove policy.delta, and the step moves to keep"
                      + " it."));
    }
    return new Plan(
        PolicyKind.ON_CHANGE,
        scenario,
        models,
        new Decision.Pusher(
            sensors.each(
                group ->
                    budgets.orders(
                        group,
                        trials.get(group).rule().moving(moves ? growth(shares.get(group)) : 1),
                        shares.get(group))),
            sensors.each(group -> trials.get(group).rule())),
        rules,
        Forecast.of(
            sensors.each(group -> Map.of(Measure.QUERY_RATE, trials.get(group).rate())),
            "on-change is tried on the model or the fitted log, and not solved"),
        warnings);
  }

  private List<StepSearch.Trial> onTheirLinks(
      List<StepSearch> searches, List<StepSearch.Trial> alone, double rate) {
    Roster roster = scenario.roster();
    List<StepSearch.Trial> trials = new ArrayList<>(alone);
    for (int sensor = 0; sensor < roster.sensors(); sensor++) {
      List<Integer> groups =
          Arrays.stream(roster.leads(sensor) ? roster.onLinkOf(sensor) : new int[0])
              .map(roster::groupOf)
              .distinct()
              .boxed()
              .toList();
      if (groups.size() > 1) {
        List<StepSearch.Trial> joint =
            StepSearch.together(
                groups.stream().map(searches::get).toList(),
                groups.stream().map(group -> alone.get(group).rule()).toList(),
                rate);
        IntStream.range(0, groups.size()).forEach(at -> trials.set(groups.get(at), joint.get(at)));
      }
    }
    return trials;
  }

  private @Nullable Replay history(int group) {
    Recorded history = scenario.entries().get(group).history();
    return history == null ? null : history.replay();
  }

  /**
   * What the scenario fixes, with the widest gaps where it fixes none. A sensor that is
   * acknowledged waits for its ack.
   */
  private OnChange given(int group, StepSearch search, double rate) {
    Scenario.OnChangeKeys keys = scenario.policy().onChange();
    Sensor sensor = models.get(group).sensor();
    int maxGap = requireNonNullElse(keys.maxGap(), sensor.goe().maxAge());
    int forTheAck =
        keys.acknowledged()
            ? (int) Math.min(sensor.delay().maxSlots() + 1, Math.ceil(1 / rate))
            : 1;
    return new OnChange(
        requireNonNullElse(keys.delta(), 0.0),
        1,
        requireNonNullElse(keys.minGap(), Math.min(maxGap, forTheAck)),
        maxGap,
        keys.acknowledged(),
        sensor.truth().alarm(),
        search.origin(),
        sensor.truth().signal());
  }

  /**
   * Each group's rate. An error that falls as one over the root of the rate is least in all where
   * the rates go as the weighted errors to the power 2/3.
   */
  private double[] split(List<StepSearch> searches, double even) {
    List<Double> needs =
        sensors.each(
            group -> {
              Sensor sensor = models.get(group).sensor();
              double loss =
                  searches
                      .get(group)
                      .spending(given(group, searches.get(group), even), even)
                      .loss();
              return StrictMath.pow(
                  sensor.weight() * Math.abs(loss) / Math.max(1e-9, sensor.queryCost()), 2.0 / 3);
            });
    double mean = needs.stream().mapToDouble(need -> need).average().orElseThrow();
    return budgets.scaled(
        needs.stream()
            .mapToDouble(need -> even * (mean > 0 ? Math.max(LEAST_SHARE, need / mean) : 1))
            .toArray());
  }

  private static float growth(Share share) {
    return (float)
        StrictMath.exp(
            1 / Math.max(LEAST_CREDIT, Math.min(MOST_CREDIT, CREDIT_SHARE * share.sends())));
  }
}
