package dev.pullwise.experiment.plan;

import dev.pullwise.actuation.ActuationPlan;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.estimator.Estimates;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.ChannelStep;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.link.SensingStep;
import dev.pullwise.model.link.SlotLoop;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.push.PushingSensors;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One policy on one scenario, with nothing left to decide.
 *
 * @param pushes for each group of sensors, or none if they are pulled
 * @param refereed whether the truth is measured
 * @param estimates whether the referee also keeps an estimate
 * @param traced the first slots of the first links, to be reported one by one
 */
public record Job(
    Scenario scenario,
    int replications,
    ActuationPlan plan,
    List<PushOrders> pushes,
    boolean refereed,
    boolean estimates,
    Traced traced) {
  /** How much of a run is traced. */
  public record Traced(int links, int slots) {
    public static final Traced NOTHING = new Traced(0, 0);
  }

  public int slots() {
    return scenario.slots();
  }

  public Roster roster() {
    return scenario.roster();
  }

  public int links() {
    return replications * roster().sensors();
  }

  public List<SensingRole.Emulated> sources() {
    return scenario.entries().stream()
        .map(
            entry ->
                new SensingRole.Emulated(entry.sensor().source().transitions(), entry.replay()))
        .toList();
  }

  public List<ChannelRole.Impairment> impairments() {
    return scenario.sensors().stream().map(Sensor::impairment).toList();
  }

  /** The scenario's measures, without those of the truth unless the job is refereed. */
  public List<NamedMeasure> measures() {
    return scenario.measures().stream()
        .filter(measure -> refereed || !measure.needsTruth())
        .toList();
  }

  /** Whether the channel scores anything: the truth, or measures of the scenario's own. */
  public boolean scoresAtTheChannel() {
    return !measures().stream().allMatch(NamedMeasure::isTallied);
  }

  /** Empty unless the channel scores. */
  public List<Truth> truths() {
    return scoresAtTheChannel()
        ? scenario.sensors().stream().map(Sensor::truth).toList()
        : List.of();
  }

  /** Null unless the job keeps an estimate. */
  public Estimates.@Nullable Setting estimating() {
    if (!estimates) {
      return null;
    }
    Map<Integer, Transitions> chains = new HashMap<>();
    for (int group = 0; pushes.isEmpty() && group < scenario.entries().size(); group++) {
      SensorEntry entry = scenario.entries().get(group);
      if (entry.replay() == null) {
        chains.put(group, entry.sensor().source().transitions());
      }
    }
    return new Estimates.Setting(
        pushes.isEmpty() && scenario.replays() ? scenario.history(scenario.evenRate()) : null,
        scenario.times(),
        chains);
  }

  /** The roles of all replications, joined in memory in so many even shares. */
  public List<SlotLoop> joinInShares(int shares) {
    Estimates.Setting estimating = estimating();
    IntUnaryOperator first = share -> (int) ((long) replications * share / shares);
    return IntStream.range(0, shares)
        .mapToObj(
            share ->
                join(
                    scenario.seed(),
                    first.applyAsInt(share),
                    first.applyAsInt(share + 1) - first.applyAsInt(share),
                    estimating))
        .toList();
  }

  /** The roles of some of the replications, joined in memory. */
  public SlotLoop join(int firstReplication, int count) {
    return join(scenario.seed(), firstReplication, count);
  }

  public SlotLoop join(long seed, int firstReplication, int count) {
    return join(seed, firstReplication, count, estimating());
  }

  private SlotLoop join(
      long seed, int firstReplication, int count, Estimates.@Nullable Setting estimating) {
    var links = new FleetLinks(seed, firstReplication, count, roster());
    PushingSensors pushing = pushes.isEmpty() ? null : new PushingSensors(pushes, links, slots());
    Referee referee =
        scoresAtTheChannel()
            ? new Referee(truths(), links, scenario.warmUp(), estimating, measures())
            : null;
    return new SlotLoop(
        new SensingStep(SensingRole.of(sources(), links), pushing, refereed, links),
        new ChannelStep(new ChannelStep.Orders(impairments(), referee, false), links, slot -> {}),
        new ActuationRole(plan.orders(), links));
  }
}
