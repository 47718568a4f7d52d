package dev.pullwise.actuation;

import com.google.protobuf.ByteString;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Signal;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Feature;
import dev.pullwise.node.VariablesCodec;
import dev.pullwise.proto.ActuationSetup;
import dev.pullwise.proto.Setup;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** An {@link ActuationPlan} on the wire. */
public final class ActuationCodec {
  private ActuationCodec() {}

  public static ActuationSetup encode(ActuationPlan plan) {
    ActuationRole.Orders orders = plan.orders();
    SpendingRules rules = orders.rules();
    List<ActuationSetup> parts =
        IntStream.range(0, orders.scores().size())
            .mapToObj(
                group ->
                    ActuationSetup.newBuilder()
                        .setGoe(ScheduleCodec.cells(orders.scores().get(group).held()))
                        .setQuerySlotsOnly(
                            orders.scores().get(group).scored() == Scored.QUERY_SLOTS)
                        .setQueryCost(rules.costs().get(group))
                        .build())
            .toList();
    // A policy for a lone sensor whose one window is the run needs no more than a cap on its
    // queries.
    boolean capped =
        orders.schedule() instanceof PolicySchedule
            && rules.windowSlots() >= orders.slots()
            && orders.states().isEmpty();
    Recording hours = orders.hours();
    ActuationSetup.Builder setup =
        parts.get(0).toBuilder()
            .addAllOthers(parts.subList(1, parts.size()))
            .setBudgetPerSlot(rules.perSlot())
            .setQueryCap(
                capped ? (int) rules.budgetOf(0).queriesOver(orders.slots()) : orders.slots())
            .setWindowSlots(capped ? 0 : rules.windowSlots())
            .setQueriesPerSlot(rules.isCapped() ? rules.queriesPerSlot() : 0)
            .setHours(hours == null ? ByteString.EMPTY : ByteString.copyFrom(hours.bytes()))
            .setMaxDelaySlots(plan.maxDelaySlots())
            .setSlotNanos(plan.slotDuration().toNanos());
    ScheduleCodec.encode(orders.schedule(), setup);
    return setup.build();
  }

  /**
   * For an agent that knows no timers with phases: the same rate from a timer that starts alike in
   * every replication. Any other plan is left as it is.
   */
  public static ActuationSetup withoutPhases(ActuationPlan plan, Roster roster) {
    ActuationSetup part = encode(plan);
    List<ActuationSetup.Retrying> tables = part.getTables().getTablesList();
    if (tables.isEmpty()
        || !tables.stream()
            .allMatch(
                table ->
                    table.hasTimerRate() && table.getTimerRate() == tables.get(0).getTimerRate())) {
      return part;
    }
    double rate = tables.get(0).getTimerRate();
    ActuationRole.Orders orders = plan.orders();
    Schedule plain =
        roster.sensors() == 1
            ? new PolicySchedule(new PeriodicPolicy(rate))
            : new RivalSchedule(
                RivalSchedule.Rule.IN_TURN,
                "",
                rate * orders.rules().costOfAll(roster),
                Collections.nCopies(tables.size(), new RivalSchedule.Traits(1, 0, List.of())));
    return encode(
        new ActuationPlan(
            new ActuationRole.Orders(
                plain,
                orders.scores(),
                orders.rules(),
                orders.slots(),
                orders.warmUp(),
                orders.hours(),
                orders.states()),
            plan.maxDelaySlots(),
            plan.slotDuration()));
  }

  /** What an agent must offer, to ignore nothing of this part. */
  public static Set<Feature> featuresOf(ActuationSetup part) {
    Set<Feature> needed = EnumSet.noneOf(Feature.class);
    if (part.getWindowSlots() != 0) {
      needed.add(Feature.WINDOW);
    }
    switch (part.getPolicyCase()) {
      case TABLES ->
          needed.add(
              part.getTables().getTablesList().stream()
                      .anyMatch(ActuationSetup.Retrying::hasTimerRate)
                  ? Feature.TIMERS
                  : Feature.RETRY);
      case INDEX -> needed.add(Feature.INDEX);
      case RIVAL -> needed.add(Feature.RIVALS);
      case LISTENS -> needed.add(Feature.PUSH);
      case ADAPTIVE -> {
        needed.add(Feature.ADAPTIVE);
        if (part.getAdaptive().getPriorsList().stream()
            .anyMatch(prior -> Codecs.signal(prior.getTruth().getSignal()) == Signal.ANGLE)) {
          needed.add(Feature.SIGNAL);
        }
      }
      case TABLE, LADDER, PERIODIC_RATE, MARKOVIAN_RATE, NAMED, POLICY_NOT_SET -> {}
    }
    return needed;
  }

  /** The feature that it must offer besides, if the part's schedule goes by a name. */
  public static Optional<String> namedFeatureOf(ActuationSetup part) {
    return part.hasNamed() ? Optional.of(part.getNamed().getName()) : Optional.empty();
  }

  static ActuationPlan decode(Setup setup, Roster roster) {
    ActuationSetup first = setup.getActuation();
    List<ActuationSetup> parts = Codecs.parts(first, first.getOthersList());
    List<StateSpace> states = VariablesCodec.decode(setup.getVariablesList(), parts.size());
    List<Scores> scores =
        IntStream.range(0, parts.size())
            .mapToObj(group -> scores(parts.get(group), roster, group, states.get(group)))
            .toList();
    var rules =
        new SpendingRules(
            parts.stream().map(ActuationSetup::getQueryCost).toList(),
            first.getBudgetPerSlot(),
            first.getWindowSlots() == 0 && first.getQueryCap() < setup.getSlots()
                ? setup.getSlots()
                : first.getWindowSlots(),
            first.getQueriesPerSlot() == 0 ? SpendingRules.NO_CAP : first.getQueriesPerSlot());
    return new ActuationPlan(
        new ActuationRole.Orders(
            ScheduleCodec.decode(setup, roster, scores),
            scores,
            rules,
            setup.getSlots(),
            setup.getWarmUp(),
            first.getHours().isEmpty() ? null : new Recording(first.getHours().toByteArray()),
            states),
        first.getMaxDelaySlots(),
        Duration.ofNanos(first.getSlotNanos()));
  }

  private static Scores scores(ActuationSetup part, Roster roster, int group, StateSpace states) {
    int levels = roster.groups().get(group).levels();
    double cost = part.getQueryCost() / roster.onLinkOf(roster.firstOf(group)).length;
    return new Scores(
        Codecs.array(part.getGoe().getCellsList()),
        states.size() * levels,
        part.getQuerySlotsOnly() ? Scored.QUERY_SLOTS : Scored.EVERY_SLOT,
        column -> states.cost(column / levels, cost));
  }
}
