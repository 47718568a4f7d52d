package dev.pullwise.model.learn;

import dev.pullwise.model.estimate.ChainEstimate;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.rank.Ranking;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.SpendingRules;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ranks links by what their learners make of them, and holds back those that have stopped
 * answering.
 */
final class LearnedRanking implements Ranking {
  private final FleetLinks links;
  private final Knowledge known;
  private final int sensors;
  private final double rate;
  private final Prior[] priors;
  private final double[] costs;
  private final Learner[] learners;
  private final Retries[] retries;
  private final int[] queriesAtUpdate;

  /** The slot in which a timer would ask next. */
  private final double[] timerDue;

  /** The root of each link's cost times its usual price, and each replication's sum of those. */
  private final double[] demand;

  private final double[] demands;

  LearnedRanking(AdaptiveSchedule schedule, Polling polling) {
    links = polling.links();
    SpendingRules rules = polling.rules();
    known = polling.known();
    sensors = links.sensors();
    rate = Math.max(1e-9, rules.evenRate(links.roster()));
    priors = schedule.priors().toArray(Prior[]::new);
    costs = rules.costs().stream().mapToDouble(cost -> cost).toArray();
    List<Supplier<Learner>> makers =
        schedule.priors().stream().map(prior -> maker(prior, schedule.aim())).toList();
    learners =
        IntStream.range(0, links.count())
            .mapToObj(link -> makers.get(links.groupOf(link)).get())
            .toArray(Learner[]::new);
    retries =
        Stream.generate(() -> new Retries(1 / rate)).limit(learners.length).toArray(Retries[]::new);
    queriesAtUpdate = new int[learners.length];
    timerDue = new double[learners.length];
    demand = new double[learners.length];
    demands = new double[links.replications()];
    IntStream.range(0, learners.length).forEach(this::updateDemand);
  }

  private Supplier<Learner> maker(Prior prior, Measure aim) {
    if (aim == Measure.ERROR) {
      var shape = new DriftShape(prior, rate);
      return () -> new DriftLearner(shape);
    }
    var start =
        ChainLearner.Solved.of(
            new ChainEstimate(prior.scores().levels(), prior.transitions()).refine(0),
            Retries.USUAL_LOSS,
            prior,
            aim,
            rate);
    return () -> new ChainLearner(prior, aim, rate, start);
  }

  /** A link's rate goes about as one over the root of the price. */
  double priceFor(int replication, double perSlot) {
    double ratio = rate * Math.max(0, demands[replication]) / Math.max(perSlot, Double.MIN_NORMAL);
    return Math.min(Double.MAX_VALUE, ratio * ratio);
  }

  @Override
  public void openSlot() {
    for (int link = 0; known.hour() != Knowledge.NO_HOUR && link < learners.length; link++) {
      learners[link].pass(known.hour());
    }
  }

  @Override
  public double rank(int link, int group) {
    Prior prior = priors[group];
    int age = known.age(link);
    int wait = known.waitOf(link);
    if (wait > 0 && wait < patience(prior, link)) {
      return NEVER;
    }
    if (known.heldSlot(link) == 0 || age >= prior.scores().maxAge()) {
      return MUST;
    }
    double index = learners[link].index(age, known.level(link), retries[link].loss());
    if (learners[link].usualPrice() == 0
        && (!links.roster().sharesLinks() || demand[links.leaderOf(link)] == 0)) {
      // With nothing to go on, it is a timer.
      return known.slot() >= timerDue[link] ? MUST : NEVER;
    }
    return prior.weight() * index;
  }

  @Override
  public void hear(int link, int sampledSlot, int level, double reading) {
    int asked = Math.max(1, known.queries(link) - queriesAtUpdate[link]);
    queriesAtUpdate[link] = known.queries(link);
    retries[link].hear(asked);
    timerDue[link] =
        Math.min(sampledSlot + 2 / rate, Math.max(timerDue[link], sampledSlot - 1) + asked / rate);
    if (known.heldSlot(link) > 0) {
      List<Double> typical = priors[links.groupOf(link)].truth().readings();
      double before =
          Double.isNaN(known.reading(link)) ? typical.get(known.level(link)) : known.reading(link);
      learners[link].hear(
          sampledSlot - known.heldSlot(link),
          known.level(link),
          level,
          before,
          Double.isNaN(reading) ? typical.get(level) : reading,
          known.hour());
      updateDemand(link);
    }
  }

  private double patience(Prior prior, int link) {
    double forAnswer = Math.min(prior.delaySlots() + 1, 1 / rate);
    return Math.max(
        forAnswer,
        Math.min(
            retries[link].waitAfter(known.queries(link) - queriesAtUpdate[link]),
            prior.scores().maxAge()));
  }

  private void updateDemand(int link) {
    int first = link - link % sensors;
    double square = 0;
    for (int member : links.roster().onLinkOf(link - first)) {
      int group = links.groupOf(member);
      square += costs[group] * priors[group].weight() * learners[first + member].usualPrice();
    }
    int leader = links.leaderOf(link);
    demands[link / sensors] += Math.sqrt(square) - demand[leader];
    demand[leader] = Math.sqrt(square);
  }
}
