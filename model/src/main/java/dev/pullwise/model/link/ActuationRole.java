package dev.pullwise.model.link;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Scores;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Flow;
import dev.pullwise.model.internal.slot.Messages;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.model.internal.slot.Updates;
import dev.pullwise.model.internal.variables.LinkVariables;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Listening;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Scheduler;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.schedule.VariableAllowance;
import dev.pullwise.model.schedule.WindowAllowance;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The actuation agent's logic. A slot is opened, which decides the queries; takes any updates; and
 * is closed, which scores it. It learns of a loss only by the update that doesn't come.
 */
public final class ActuationRole implements UpdateSink {
  /** The numbers that {@link #trace} gives. */
  public static final int TRACE_WIDTH = 4;

  /**
   * All that the role is told. It says nothing of the sources' paths or of the channels' losses.
   *
   * @param scores for each group of sensors
   * @param warmUp the first slots, which are not scored
   * @param hours the hour of day in each slot, if known
   * @param states those of each group's variables, or none. With variables, scores and tables go by
   *     column in place of level.
   */
  public record Orders(
      Schedule schedule,
      List<Scores> scores,
      SpendingRules rules,
      int slots,
      int warmUp,
      @Nullable Recording hours,
      List<StateSpace> states) {
    public Orders {
      states = StateSpace.anyIn(states) ? states : List.of();
    }

    public Orders(
        Schedule schedule,
        List<Scores> scores,
        SpendingRules rules,
        int slots,
        int warmUp,
        @Nullable Recording hours) {
      this(schedule, scores, rules, slots, warmUp, hours, List.of());
    }
  }

  private final Orders orders;
  private final FleetLinks links;
  private final Scores[] scores;

  /** Where each stretch of links with the same scores ends. */
  private final int[] stretchEnds;

  private final int checkpointSlots;
  private final Tally tally;
  private final @Nullable LinkVariables variables;
  private final Knowledge known;
  private final WindowAllowance allowance;
  private final Scheduler scheduler;
  private final int[] pulled;
  private final int[] queried;
  private final int[] places;

  /** With variables: 1 for each link that has had an update since the last slot closed. */
  private final int[] arrived;

  private final boolean acknowledges;
  private final Traffic traffic;
  private final Batch outgoing = new Batch();

  /** The arrivals that the next batch will acknowledge. */
  private final Messages unacked = new Messages();

  private final Messages stale = new Messages();
  private final Updates single = new Updates();

  /**
   * Starts before the first slot.
   *
   * @param queryCap the most queries that a link may send, whatever the policy wants
   */
  public ActuationRole(Policy policy, Scores scores, int slots, int queryCap, Links links) {
    this(
        new Orders(
            new PolicySchedule(policy),
            List.of(scores),
            SpendingRules.ofQueries(queryCap, slots),
            slots,
            0,
            null),
        links.alone());
  }

  public ActuationRole(Orders orders, FleetLinks links) {
    this.orders = orders;
    this.links = links;
    scores = links.perLink(Scores.shared(orders.scores()), Scores[]::new);
    stretchEnds =
        IntStream.rangeClosed(1, scores.length)
            .filter(end -> end == scores.length || !scores[end].equals(scores[end - 1]))
            .toArray();
    checkpointSlots = Tally.checkpointSlots(orders.slots());
    tally = new Tally(links.count(), orders.states().stream().anyMatch(StateSpace::costsVary));
    variables =
        orders.states().isEmpty()
            ? null
            : new LinkVariables(orders.states(), orders.rules().costs(), links);
    known = new Knowledge(tally.queries, variables);
    VariableAllowance byState =
        variables == null
            ? null
            : new VariableAllowance(
                orders.states(), variables, orders.rules(), orders.slots(), links.replications());
    allowance =
        byState == null
            ? new WindowAllowance(orders.rules(), orders.slots(), links.replications())
            : byState.window();
    scheduler =
        orders
            .schedule()
            .start(
                new Polling(links, orders.rules(), byState == null ? allowance : byState, known));
    pulled = new int[links.count()];
    queried = new int[links.count()];
    places = new int[links.count()];
    arrived = new int[variables == null ? 0 : links.count()];
    acknowledges = orders.schedule() instanceof Listening listening && listening.acknowledges();
    traffic = new Traffic(links);
  }

  /** Opens the next slot, and returns how many links pull in it. */
  public int openSlot() {
    Recording hours = orders.hours();
    known.open(slot() + 1, hours == null ? Knowledge.NO_HOUR : hours.at(slot() % hours.length()));
    allowance.step();
    int count = scheduler.choose(queried);
    Arrays.fill(pulled, 0);
    pay(count);
    return count;
  }

  /** Opens the next slot, and returns its queries. */
  @API(status = INTERNAL)
  public Batch ask() {
    int count = openSlot();
    tickAlone(slot()).queries().addAll(queried, count, slot());
    if (variables != null) {
      outgoing.states().set(variables.states());
    }
    traffic.of(Flow.QUERIES_SENT).add(outgoing.queries());
    return outgoing;
  }

  /** A batch that opens no slot and asks nothing. Like any other, it has the acks that are owed. */
  @API(status = INTERNAL)
  public Batch tickAlone(int tick) {
    outgoing.reset(tick);
    for (int at = 0; at < unacked.size(); at++) {
      outgoing.acks().add(unacked.link(at), unacked.slot(at));
    }
    unacked.clear();
    traffic.of(Flow.ACKS_SENT).add(outgoing.acks());
    return outgoing;
  }

  /** Takes what has arrived. Pushed updates are paid for as queries are, the lost ones too. */
  @API(status = INTERNAL)
  public void take(Batch batch) {
    Messages pushed = batch.pushed();
    for (int at = 0; at < pushed.size(); at++) {
      queried[at] = pushed.link(at);
    }
    pay(pushed.size());
    traffic.of(Flow.PUSHES_PAID).add(pushed);
    hold(batch.updates());
  }

  @API(status = INTERNAL)
  public Traffic traffic() {
    return traffic;
  }

  /** The link of this slot's query number {@code index}. Links come in rising order. */
  public int queriedLink(int index) {
    return queried[index];
  }

  @Override
  public void accept(int link, int sampledSlot, int level) {
    accept(link, sampledSlot, level, Double.NaN);
  }

  @Override
  public void accept(int link, int sampledSlot, int level, double reading) {
    single.clear();
    single.add(link, sampledSlot, level, reading);
    hold(single);
  }

  public void closeSlot() {
    if (slot() > orders.warmUp()) {
      for (int stretch = 0, from = 0; stretch < stretchEnds.length; from = stretchEnds[stretch++]) {
        score(scores[from], from, stretchEnds[stretch]);
      }
    }
    if (variables != null) {
      variables.move(pulled, arrived);
      Arrays.fill(arrived, 0);
    }
  }

  /** The slot last opened, counted from 1. */
  public int slot() {
    return known.slot();
  }

  /** Updates that were ignored, because a newer one was already held. */
  public long stale() {
    return traffic.of(Flow.UPDATES_STALE).total();
  }

  public Tally tally() {
    return tally;
  }

  /**
   * Gives the link's queries in this slot, its deliveries so far, and the age and level it holds.
   * With variables, their state in the slot last closed follows.
   */
  public void trace(int link, IntConsumer cells) {
    cells.accept(pulled[link]);
    cells.accept(tally.delivered[link]);
    cells.accept(age(link));
    cells.accept(known.level(link));
    if (variables != null) {
      cells.accept(variables.stateBefore(link));
    }
  }

  private void hold(Updates updates) {
    stale.clear();
    for (int at = 0; at < updates.size(); at++) {
      int link = updates.link(at);
      tally.delivered[link]++;
      if (!known.take(scheduler, link, updates.slot(at), updates.level(at), updates.reading(at))) {
        tally.stale[link]++;
        stale.add(link, updates.slot(at));
      }
    }
    for (int at = 0; variables != null && at < updates.size(); at++) {
      arrived[updates.link(at)] = 1;
    }
    for (int at = 0; acknowledges && at < updates.size(); at++) {
      unacked.add(updates.link(at), updates.slot(at));
    }
    traffic.of(Flow.UPDATES_DELIVERED).add(updates);
    traffic.of(Flow.UPDATES_STALE).add(stale);
  }

  private void pay(int count) {
    for (int index = 0; index < count; index++) {
      pulled[queried[index]] = 1;
      known.asked(queried[index]);
    }
    int checkpoint = Math.min((slot() - 1) / checkpointSlots, tally.spending.length - 1);
    tally.spending[checkpoint] += count;
    if (links.sensors() > 1 || tally.costsVary()) {
      tallyCosts(count, checkpoint);
    }
  }

  private void score(Scores alike, int from, int to) {
    known.fillStates(places, from, to, 1, alike.maxAge(), alike.levels());
    alike.addTo(tally.goeSum, tally.ngoeSum, places, pulled, from, to);
    for (int link = from; link < to; link++) {
      int age = age(link);
      tally.ageSum[link] += age;
      tally.ageCounts[Math.min(age, Tally.AGE_BINS) - 1]++;
    }
  }

  private int age(int link) {
    return known.age(link) + 1;
  }

  private void tallyCosts(int count, int checkpoint) {
    for (int index = 0, together = 0; index < count; index++) {
      if (!links.leads(queried[index])) {
        continue;
      }
      together =
          index > 0 && queried[index] / links.sensors() == queried[index - 1] / links.sensors()
              ? together + 1
              : 1;
      tally.mostInASlot = Math.max(tally.mostInASlot, together);
      double cost =
          known.cost(queried[index], orders.rules().costs().get(links.groupOf(queried[index])));
      tally.fleetCost[checkpoint] += cost;
      if (tally.costsVary()) {
        tally.billionths[queried[index]] += Math.rint(cost * StateSpace.BILLION);
      }
    }
  }
}
