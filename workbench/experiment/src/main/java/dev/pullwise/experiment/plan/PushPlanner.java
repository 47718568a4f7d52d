package dev.pullwise.experiment.plan;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.PushModel;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.plan.StepSearch;
import dev.pullwise.model.push.OnChange;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.push.PushTable;
import dev.pullwise.model.push.Share;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.PolicyKind;
import dev.pullwise.scenario.named.Recorded;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans the policies under which the sensors decide. A sensor knows nothing of the others, so each
 * is given its share of the budget beforehand.
 */
final class PushPlanner {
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

  PushPlanner(Scenario scenario, SensorModels sensors) {
    this.scenario = scenario;
    this.sensors = sensors;
    models = sensors.all;
    budget = scenario.budget();
    if (budget.isCapped()) {
      throw new ModelException(
          "budget.queries_per_slot",
          "budget.queries_per_slot can't be kept by sensors that push, since none knows when the"
              + " others send. Remove it, or use a policy that pulls.");
    }
  }

  /** The optimum with acks. */
  Plan push() {
    if (scenario.roster().sharesLinks()) {
      throw new ModelException(
          "policy.kind",
          "push is solved for a sensor that has a link to itself, but here some share one. Use"
              + " on-change, or remove link.");
    }
    sensors.checkSolvable();
    if (scenario.policy().aim() != Measure.AOII) {
      sensors.checkAffordable();
    }
    List<PushModel> pushed = each(this::pushModel);
    // The summary of a link with bursts may force more sends than the link does. Each sensor's
    // share then holds them back.
    double forced =
        models.stream().noneMatch(model -> model.link().needsWait())
            ? 0
            : IntStream.range(0, pushed.size())
                .mapToDouble(group -> costOfRate(group) * pushed.get(group).leastRate())
                .sum();
    FleetSolver.Optimum optimum = PushModel.solve(pushed, Math.max(forced, budget.perSlot()));
    List<PushRule> tables =
        each(
            group ->
                new PushTable(pushed.get(group).states(), optimum.tables().get(group).first()));
    List<Map<Measure, Double>> figures =
        each(
            group ->
                pushed
                    .get(group)
                    .predict(optimum.tables().get(group).first(), scenario.measures()));
    String inexactBecause =
        scenario.replays()
            ? "the run replays a log"
            : models.stream().anyMatch(model -> model.link().needsWait())
                ? "push is solved as if the loss were independent and nothing delayed"
                : "";
    boolean paces = budget.isHard() || !inexactBecause.isEmpty();
    SpendingRules rules = paces ? budget.hardOver(scenario.slots()) : budget;
    List<Share> shares =
        shares(
            figures.stream()
                .mapToDouble(each -> each.getOrDefault(Measure.QUERY_RATE, 0.0))
                .toArray(),
            rules,
            models.stream().anyMatch(SensorModel::drifts));
    return new Plan(
        PolicyKind.PUSH,
        scenario,
        pushed.stream().map(PushModel::model).toList(),
        new Decision.Pusher(
            each(
                group ->
                    orders(
                        group,
                        paces
                            ? pushed.get(group).ladder(shares.get(group), scenario.hasWindows())
                            : tables.get(group),
                        shares.get(group))),
            tables),
        rules,
        new Forecast(
            figures,
            inexactBecause,
            optimum.price() * budget.costOfAll(scenario.roster()) / scenario.roster().sensors(),
            List.of()),
        scenario.policy().aim() == Measure.AOII ? sensors.notes : sensors.warningsOfForcedPulls());
  }

  /**
   * A fixed step keeps no budget of its own. A moving one counts what it sends, and keeps a
   * reserve.
   */
  Plan onChange() {
    Scenario.OnChangeKeys keys = scenario.policy().onChange();
    boolean moves = keys.delta() == null;
    double even = Math.max(1e-9, scenario.evenRate());
    List<StepSearch> searches =
        each(group -> new StepSearch(models.get(group), history(group), even));
    double[] rates =
        moves && models.size() > 1 && !scenario.roster().sharesLinks()
            ? split(searches, even)
            : each(group -> even).stream().mapToDouble(rate -> rate).toArray();
    List<StepSearch.Trial> alone =
        each(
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
    List<Share> shares = shares(rates, rules, moves);
    List<String> warnings = new ArrayList<>(sensors.notes);
    double spent =
        IntStream.range(0, models.size())
            .mapToDouble(group -> costOfRate(group) * trials.get(group).rate())
            .sum();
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
            each(
                group ->
                    orders(
                        group,
                        trials.get(group).rule().moving(moves ? growth(shares.get(group)) : 1),
                        shares.get(group))),
            each(group -> trials.get(group).rule())),
        rules,
        Forecast.of(
            each(group -> Map.of(Measure.QUERY_RATE, trials.get(group).rate())),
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

  private PushModel pushModel(int group) {
    SensorEntry entry = scenario.entries().get(group);
    return entry
        .origin()
        .blaming(
            () ->
                entry.autoMaxAge()
                    ? PushModel.withAutoMaxAge(models.get(group), scenario.evenRate())
                    : new PushModel(models.get(group)));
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
        search.origin());
  }

  /**
   * Each group's rate. An error that falls as one over the root of the rate is least in all where
   * the rates go as the weighted errors to the power 2/3.
   */
  private double[] split(List<StepSearch> searches, double even) {
    List<Double> needs =
        each(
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
    return scaled(
        needs.stream()
            .mapToDouble(need -> even * (mean > 0 ? Math.max(LEAST_SHARE, need / mean) : 1))
            .toArray());
  }

  /** In proportion, so that they spend the whole budget. */
  private double[] scaled(double[] rates) {
    double cost =
        IntStream.range(0, rates.length)
            .mapToDouble(group -> costOfRate(group) * rates[group])
            .sum();
    return IntStream.range(0, rates.length)
        .mapToDouble(
            group ->
                costOfRate(group) == 0 || cost == 0
                    ? 1
                    : Math.max(1e-9, Math.min(1, rates[group] * budget.perSlot() / cost)))
        .toArray();
  }

  /**
   * Whole sends in each window. What rounding down leaves goes to the groups that it took most
   * from.
   */
  private List<Share> shares(double[] wanted, SpendingRules rules, boolean keepsReserve) {
    if (!rules.isHard()) {
      return Collections.nCopies(wanted.length, Share.UNCOUNTED);
    }
    int window = rules.windowSlots();
    double[] rates = scaled(wanted);
    int[] sends =
        Arrays.stream(rates).mapToInt(rate -> (int) (rate * window * (1 - 1e-12))).toArray();
    IntFunction<BigDecimal> round =
        group -> rules.budgetOf(group).costOf(scenario.roster().linksLedBy(group));
    BigDecimal left = rules.budgetOf(0).allowedOver(window);
    for (int group = 0; group < sends.length; group++) {
      left = left.subtract(round.apply(group).multiply(BigDecimal.valueOf(sends[group])));
    }
    for (int group :
        IntStream.range(0, sends.length)
            .boxed()
            .sorted(Comparator.comparingDouble(each -> sends[each] / rates[each]))
            .toList()) {
      if (sends[group] < window && round.apply(group).compareTo(left) <= 0) {
        left = left.subtract(round.apply(group));
        sends[group]++;
      }
    }
    if (budget.perSlot() > 0 && Arrays.stream(sends).anyMatch(count -> count == 0)) {
      throw new ModelException(
          scenario.hasWindows() ? "budget.window" : "budget.per_slot",
          "Each sensor that pushes keeps its own share of the budget, and one's share of "
              + Text.count(window, "slot")
              + " buys no send. Raise budget.per_slot"
              + (scenario.hasWindows() ? " or budget.window." : " or slots."));
    }
    Roster roster = scenario.roster();
    return each(
        group ->
            Share.of(
                sends[roster.groupOf(roster.leaderOf(roster.firstOf(group)))],
                window,
                keepsReserve));
  }

  private static float growth(Share share) {
    return (float)
        StrictMath.exp(
            1 / Math.max(LEAST_CREDIT, Math.min(MOST_CREDIT, CREDIT_SHARE * share.sends())));
  }

  private double costOfRate(int group) {
    return scenario.roster().linksLedBy(group) * budget.costs().get(group);
  }

  private PushOrders orders(int group, PushRule rule, Share share) {
    Sensor sensor = models.get(group).sensor();
    return new PushOrders(rule, share, sensor.truth().readings(), sensor.delay().maxSlots());
  }

  private <T> List<T> each(IntFunction<T> work) {
    return FleetSolver.each(models.size(), work);
  }
}
