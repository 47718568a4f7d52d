package dev.pullwise.actuation;

import dev.pullwise.model.Budget;
import dev.pullwise.model.Outlook;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.Links;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.policy.MarkovianPolicy;
import dev.pullwise.model.policy.PacedPolicy;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.policy.TablePolicy;
import dev.pullwise.node.metrics.ScoreMetrics;
import dev.pullwise.proto.ActuationSetup;
import dev.pullwise.proto.Setup;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The actuation agent's part of a scenario, and its form on the wire.
 *
 * @param queryCap the most queries that one link may send
 * @param slotDuration zero for virtual time
 */
public record ActuationPlan(
    Policy policy,
    Scores scores,
    Budget budget,
    int queryCap,
    int maxDelaySlots,
    Duration slotDuration) {
  public ActuationRole start(int slots, Links links) {
    return new ActuationRole(policy, scores, slots, queryCap, links);
  }

  /** What the metrics show of a tally after this many slots. */
  public ScoreMetrics.Totals totals(Tally tally, int slots) {
    long linkSlots = (long) slots * tally.links();
    return new ScoreMetrics.Totals(
        linkSlots,
        tally.goeTotal(),
        tally.ageTotal(),
        tally.ageCounts.clone(),
        budget.costOf(tally.queriesTotal()),
        budget.allowedOver(linkSlots));
  }

  public ActuationSetup encode() {
    var setup =
        ActuationSetup.newBuilder()
            .setGoe(encode(scores.held()))
            .setQuerySlotsOnly(scores.scored() == Scored.QUERY_SLOTS)
            .setQueryCost(budget.queryCost())
            .setBudgetPerSlot(budget.perSlot())
            .setQueryCap(queryCap)
            .setMaxDelaySlots(maxDelaySlots)
            .setSlotNanos(slotDuration.toNanos());
    if (policy instanceof TablePolicy fixed) {
      setup.setTable(encode(fixed.table().cells()));
    } else if (policy instanceof PacedPolicy paced) {
      var ladder = ActuationSetup.Ladder.newBuilder().setQueriesAllowed(paced.queriesAllowed());
      paced.rungs().forEach(rung -> ladder.addRungs(encode(rung)));
      setup.setLadder(ladder);
    } else if (policy instanceof PeriodicPolicy periodic) {
      setup.setPeriodicRate(periodic.rate());
    } else if (policy instanceof MarkovianPolicy markovian) {
      setup.setMarkovianRate(markovian.rate());
    }
    return setup.build();
  }

  private static ActuationSetup.Cells encode(double[] cells) {
    var message = ActuationSetup.Cells.newBuilder();
    Arrays.stream(cells).forEach(message::addCells);
    return message.build();
  }

  private static ActuationSetup.Rung encode(PacedPolicy.Rung rung) {
    var message =
        ActuationSetup.Rung.newBuilder()
            .setRate(rung.rate())
            .setTable(encode(rung.table().cells()));
    rung.outlooks()
        .forEach(
            outlook ->
                message
                    .addExtraQueries(outlook.extraQueries())
                    .addHalfwaySlots(outlook.halfwaySlots()));
    return message.build();
  }

  private static PacedPolicy.Rung decode(ActuationSetup.Rung rung, int levels) {
    return new PacedPolicy.Rung(
        rung.getRate(),
        new Table(decode(rung.getTable()), levels),
        IntStream.range(0, levels)
            .mapToObj(
                level -> new Outlook(rung.getExtraQueries(level), rung.getHalfwaySlots(level)))
            .toList());
  }

  static ActuationPlan decode(Setup setup) {
    ActuationSetup part = setup.getActuation();
    int levels = setup.getLevels();
    ActuationSetup.Ladder ladder = part.getLadder();
    Policy policy =
        switch (part.getPolicyCase()) {
          case TABLE -> new TablePolicy(new Table(decode(part.getTable()), levels));
          case LADDER ->
              new PacedPolicy(
                  ladder.getRungsList().stream().map(rung -> decode(rung, levels)).toList(),
                  setup.getSlots(),
                  ladder.getQueriesAllowed());
          case PERIODIC_RATE -> new PeriodicPolicy(part.getPeriodicRate());
          case MARKOVIAN_RATE -> new MarkovianPolicy(part.getMarkovianRate());
          case POLICY_NOT_SET -> throw new IllegalArgumentException("The setup names no policy.");
        };
    return new ActuationPlan(
        policy,
        new Scores(
            decode(part.getGoe()),
            levels,
            part.getQuerySlotsOnly() ? Scored.QUERY_SLOTS : Scored.EVERY_SLOT,
            part.getQueryCost()),
        new Budget(part.getQueryCost(), part.getBudgetPerSlot()),
        part.getQueryCap(),
        part.getMaxDelaySlots(),
        Duration.ofNanos(part.getSlotNanos()));
  }

  private static double[] decode(ActuationSetup.Cells message) {
    return IntStream.range(0, message.getCellsCount()).mapToDouble(message::getCells).toArray();
  }
}
