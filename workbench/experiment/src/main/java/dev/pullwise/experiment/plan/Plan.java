package dev.pullwise.experiment.plan;

import dev.pullwise.actuation.ActuationPlan;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A policy made ready for one scenario.
 *
 * @param rules the scenario's, or harder ones for a policy that paces itself under a mean budget
 */
public record Plan(
    PolicyKind kind,
    Scenario scenario,
    List<SensorModel> models,
    Decision decision,
    SpendingRules rules,
    Forecast forecast,
    List<String> warnings) {

  /** What results call it: its kind, unless it comes from outside with a name of its own. */
  public String name() {
    return decision instanceof Decision.Rule rule && rule.schedule() instanceof Outside outside
        ? outside.name()
        : kind.toString();
  }

  public NamedMeasure aim() {
    return scenario.policy().aim();
  }

  /** The figures of all sensors together, in the solver's model. Empty if there are none. */
  public Map<NamedMeasure, Double> planned() {
    if (forecast.planned().isEmpty()) {
      return Map.of();
    }
    Map<NamedMeasure, Double> figures = SensorModel.fleetFigures(models, forecast.planned());
    Roster roster = scenario.roster();
    if (roster.sharesLinks()) {
      figures.put(
          Measure.QUERY_RATE,
          IntStream.range(0, models.size())
              .mapToDouble(
                  group ->
                      forecast.planned().get(group).getOrDefault(Measure.QUERY_RATE, 0.0)
                          * models.get(group).sensor().count()
                          / roster.onLinkOf(roster.firstOf(group)).length)
              .sum());
    }
    return figures;
  }

  /** What the planned queries cost per slot. */
  public double plannedCost() {
    return IntStream.range(0, forecast.planned().size()).mapToDouble(this::plannedCost).sum();
  }

  /** The same for one group of sensors. */
  public double plannedCost(int group) {
    return forecast.costOf(group, models.get(group).sensor());
  }

  public Plan warning(String warning) {
    return new Plan(
        kind,
        scenario,
        models,
        decision,
        rules,
        forecast,
        Stream.concat(warnings.stream(), Stream.of(warning)).toList());
  }

  public Plan inexactBecause(String reason) {
    var inexact =
        new Forecast(
            forecast.planned(),
            reason,
            forecast.queryPrice(),
            forecast.history(),
            forecast.costs());
    return new Plan(kind, scenario, models, decision, rules, inexact, warnings);
  }

  /** The same with another decision, whose long-run figures are the same. */
  public Plan running(Decision other) {
    return new Plan(kind, scenario, models, other, rules, forecast, warnings);
  }

  public Plan keptWithin(SpendingRules harder) {
    return new Plan(kind, scenario, models, decision, harder, forecast, warnings);
  }

  /** Whether the planned figures are exact for a run of the scenario. */
  public boolean predicts() {
    return forecast.exact() && !rules.isHard() && !rules.isCapped();
  }

  /** The greatest of any sensor. */
  public int maxAge() {
    return models.stream().mapToInt(model -> model.sensor().goe().maxAge()).max().orElseThrow();
  }

  public Job job(Job.Traced traced, boolean refereed) {
    return new Job(
        scenario,
        scenario.replications(),
        actuation(rules, scenario.slotDuration()),
        pushes(),
        refereed,
        refereed && scenario.estimates(),
        traced);
  }

  /**
   * The same run in virtual time, with nothing traced, and with an estimate only if that is the
   * aim.
   */
  public Job trial(boolean refereed) {
    return trial(refereed, scenario.replications());
  }

  /** The same with so many replications. */
  public Job trial(boolean refereed, int replications) {
    return trial(refereed, replications, rules);
  }

  /** A run in virtual time that no budget or cap holds back. */
  public Job unbounded(int replications, boolean refereed) {
    return trial(
        refereed,
        replications,
        new SpendingRules(
            rules.costs(), rules.perSlot(), SpendingRules.NO_WINDOW, SpendingRules.NO_CAP));
  }

  /** What each group of sensors is told, or nothing if they are pulled. */
  public List<PushOrders> pushes() {
    return decision instanceof Decision.Pusher pusher ? pusher.orders() : List.of();
  }

  private Job trial(boolean refereed, int replications, SpendingRules spending) {
    return new Job(
        scenario,
        replications,
        actuation(spending, Duration.ZERO),
        pushes(),
        refereed,
        refereed && aim().needsEstimate(),
        Job.Traced.NOTHING);
  }

  private ActuationPlan actuation(SpendingRules spending, Duration slotDuration) {
    return new ActuationPlan(
        new ActuationRole.Orders(
            decision.schedule(),
            models.stream().map(SensorModel::goeScores).toList(),
            spending,
            scenario.slots(),
            scenario.warmUp(),
            decision instanceof Decision.Learner ? scenario.hours() : null,
            scenario.states()),
        models.stream().mapToInt(model -> model.sensor().delay().maxSlots()).max().orElseThrow(),
        slotDuration);
  }
}
