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
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans {@code on-change}: it finds the settings that the scenario leaves open. */
final class OnChangePlanner {
  /** The slow correction changes a moving step by the factor e over 400 sends. */
  private static final float GROWTH = (float) StrictMath.exp(1.0 / 400);

  /**
   * The step paces the sensor, so the reserve is only a last resort, and leaves room for bursts.
   */
  private static final double RESERVE = 0.5;

  /**
   * No link of a fleet under on-change gets less than this part of an even share, before all are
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
        sensors.each(
            group ->
                new StepSearch(
                    models.get(group),
                    history(group),
                    even,
                    keys.acknowledged() && !models.get(group).link().needsWait()
                        ? models.size()
                        : 1));
    List<Double> needs =
        moves && models.size() > 1 ? needs(searches, even) : sensors.each(group -> 1.0);
    double[] rates =
        moves && models.size() > 1
            ? split(needs, even)
            : sensors.each(group -> even).stream().mapToDouble(rate -> rate).toArray();
    List<StepSearch.Trial> alone =
        sensors.each(
            group ->
                moves
                    ? chosen(group, searches.get(group), rates[group], partOfItsLink(group, needs))
                    : searches.get(group).tried(given(group, searches.get(group), even)));
    List<StepSearch.Trial> trials =
        onTheirLinks(searches, alone, group -> moves ? rates[group] : Double.POSITIVE_INFINITY);
    SpendingRules rules = moves ? budget.hardOver(scenario.slots()) : budget;
    List<Share> shares = budgets.shares(rates, rules, moves ? RESERVE : 0);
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
                        trials.get(group).rule().moving(moves ? GROWTH : 1),
                        shares.get(group))),
            sensors.each(group -> trials.get(group).rule())),
        rules,
        Forecast.of(
            sensors.each(group -> Map.of(Measure.QUERY_RATE, trials.get(group).rate())),
            "on-change is tried on the model or the fitted log, and not solved"),
        warnings);
  }

  /**
   * The best gaps at its link's rate, with a step that spends the part {@code part} of that rate.
   */
  private StepSearch.Trial chosen(int group, StepSearch search, double rate, double part) {
    Scenario.OnChangeKeys keys = scenario.policy().onChange();
    StepSearch.Trial best =
        search.best(given(group, search, rate), rate, keys.minGap() == null, keys.maxGap() == null);
    return search.ableToFire(part == 1 ? best : search.spending(best.rule(), part * rate));
  }

  private List<StepSearch.Trial> onTheirLinks(
      List<StepSearch> searches, List<StepSearch.Trial> alone, IntToDoubleFunction rate) {
    Roster roster = scenario.roster();
    List<StepSearch.Trial> trials = new ArrayList<>(alone);
    for (int sensor = 0; sensor < roster.sensors(); sensor++) {
      List<Integer> groups = roster.leads(sensor) ? roster.groupsOnLinkOf(sensor) : List.of();
      if (groups.size() > 1) {
        List<StepSearch.Trial> joint =
            StepSearch.together(
                groups.stream().map(searches::get).toList(),
                groups.stream().map(group -> alone.get(group).rule()).toList(),
                rate.applyAsDouble(groups.get(0)));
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

  /** Each group's weighted loss at the even rate. */
  private List<Double> needs(List<StepSearch> searches, double even) {
    return sensors.each(
        group -> {
          StepSearch search = searches.get(group);
          return models.get(group).sensor().weight()
              * Math.abs(search.spending(given(group, search, even), even).loss());
        });
  }

  /** The rate of each group's link, by the needs of all its sensors. */
  private double[] split(List<Double> needs, double even) {
    Roster roster = scenario.roster();
    int[] leaders =
        IntStream.range(0, models.size())
            .map(group -> roster.groupOf(roster.leaderOf(roster.firstOf(group))))
            .toArray();
    double[] claims =
        IntStream.range(0, models.size())
            .mapToDouble(
                group ->
                    claim(
                        onItsLink(group, needs).sum()
                            / Math.max(1e-9, models.get(group).sensor().queryCost())))
            .toArray();
    double mean =
        Arrays.stream(leaders)
            .distinct()
            .mapToDouble(leader -> claims[leader])
            .average()
            .orElseThrow();
    double[] rates =
        budgets.scaled(
            Arrays.stream(claims)
                .map(claim -> even * (mean > 0 ? Math.max(LEAST_SHARE, claim / mean) : 1))
                .toArray());
    return Arrays.stream(leaders).mapToDouble(leader -> rates[leader]).toArray();
  }

  /** Its claim against that of the neediest sensor on its link. */
  private double partOfItsLink(int group, List<Double> needs) {
    double most = onItsLink(group, needs).max().orElseThrow();
    return most > 0 ? Math.max(LEAST_SHARE, claim(needs.get(group) / most)) : 1;
  }

  private DoubleStream onItsLink(int group, List<Double> needs) {
    Roster roster = scenario.roster();
    return Arrays.stream(roster.onLinkOf(roster.firstOf(group)))
        .mapToDouble(sensor -> needs.get(roster.groupOf(sensor)));
  }

  /**
   * An error that falls as one over the root of the rate is least in all where the rates go as the
   * weighted errors to the power 2/3.
   */
  private static double claim(double need) {
    return StrictMath.pow(need, 2.0 / 3);
  }
}
