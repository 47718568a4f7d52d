package dev.pullwise.experiment.step;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.variables.LinkVariables;
import dev.pullwise.model.rank.Pace;
import dev.pullwise.model.rank.RankedScheduler;
import dev.pullwise.model.rank.Ranking;
import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Scheduler;
import dev.pullwise.scenario.Scenario;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler of a policy that lives in another process. As each slot opens it says what is
 * known, and waits to hear which links to ask. Those are then asked as a table's would be, as far
 * as the budget and the cap allow.
 */
final class ExternalScheduler implements Scheduler {
  /** Gives the last slot's reward for each replication. */
  @FunctionalInterface
  interface Rewards {
    void take(double[] rewards);
  }

  private final Stepping stepping;
  private final Scenario scenario;
  private final Polling polling;
  private final @Nullable Rewards rewards;
  private final Scheduler ranked;
  private final Roster roster;
  private final Reply reply;
  private final double[][] typical;
  private final double[] costs;
  private final byte[] wanted;
  private final byte[] refused;
  private final double[] cost;
  private final double[] spent;
  private final double[] reward;
  private final double[] left;
  private final int[] slotsLeft;
  private final int[] age;
  private final int[] level;
  private final int[] wait;
  private final double[] reading;

  /** For each sensor of each replication, its link's place in an action. */
  private final int[] places;

  /** For each variable: its value by link and then state. */
  private final Map<Field, int[][]> variables = new LinkedHashMap<>();

  ExternalScheduler(
      Stepping stepping, Scenario scenario, Polling polling, @Nullable Rewards rewards) {
    this.stepping = stepping;
    this.scenario = scenario;
    this.polling = polling;
    this.rewards = rewards;
    FleetLinks links = polling.links();
    roster = links.roster();
    reply = new Reply(stepping.fields(), roster, links.replications());
    typical =
        links.perLink(
            scenario.sensors().stream()
                .map(
                    sensor ->
                        sensor.truth().readings().stream().mapToDouble(each -> each).toArray())
                .toList(),
            double[][]::new);
    costs =
        IntStream.range(0, links.count())
            .mapToDouble(
                link -> links.leads(link) ? polling.rules().costs().get(links.groupOf(link)) : 0)
            .toArray();
    places =
        IntStream.range(0, links.count())
            .map(
                link ->
                    link / roster.sensors() * roster.links()
                        + roster.linkOf(link % roster.sensors()))
            .toArray();
    wanted = new byte[links.replications() * roster.links()];
    refused = new byte[wanted.length];
    cost = new double[links.replications()];
    spent = new double[cost.length];
    reward = new double[cost.length];
    left = new double[cost.length];
    slotsLeft = new int[cost.length];
    age = new int[links.count()];
    level = new int[age.length];
    wait = new int[age.length];
    reading = new double[age.length];
    for (String name : scenario.variableNames()) {
      variables.put(
          Field.ofVariable(name),
          links.perLink(
              scenario.states().stream().map(space -> space.valuesOf(name)).toList(),
              int[][]::new));
    }
    ranked =
        polling.allowance().mayRefuse() || polling.rules().isCapped()
            ? new RankedScheduler(
                polling,
                (link, group) -> wanted[places[link]] == 1 ? Ranking.MUST : Ranking.NEVER,
                Pace.FREE)
            : this::allWanted;
  }

  @Override
  public int choose(int[] chosen) {
    int done = polling.known().slot() - 1;
    observe(done == scenario.slots());
    stepping.exchange(done, reply, wanted);
    int count = ranked.choose(chosen);
    System.arraycopy(wanted, 0, refused, 0, wanted.length);
    Arrays.fill(cost, 0);
    for (int index = 0; index < count; index++) {
      refused[places[chosen[index]]] = 0;
      cost[chosen[index] / roster.sensors()] +=
          polling.known().cost(chosen[index], costs[chosen[index]]);
    }
    return count;
  }

  /** Where nothing can be refused, nothing needs ranking. */
  private int allWanted(int[] chosen) {
    int count = 0;
    for (int link = 0; link < places.length; link++) {
      chosen[count] = link;
      count += wanted[places[link]];
    }
    return count;
  }

  private void observe(boolean ended) {
    Knowledge known = polling.known();
    for (int link = 0; link < age.length; link++) {
      age[link] = known.age(link);
      level[link] = known.level(link);
      wait[link] = known.waitOf(link);
      reading[link] =
          Double.isNaN(known.reading(link)) ? typical[link][level[link]] : known.reading(link);
    }
    Allowance allowance = polling.allowance();
    double slots = ended ? 0 : allowance.slotsLeft();
    boolean hard = polling.rules().isHard();
    double whole = polling.rules().perSlot() * scenario.slots();
    for (int replication = 0; replication < left.length; replication++) {
      spent[replication] += cost[replication];
      double exact = hard ? allowance.affordable(replication) * slots : whole - spent[replication];
      // Rounding would otherwise hide that just one more query fits.
      left[replication] = Math.abs(exact) < 1e6 ? Math.rint(exact * 1e9) / 1e9 : exact;
    }
    Arrays.fill(slotsLeft, (int) slots);
    if (rewards != null) {
      rewards.take(reward);
      reply.put(Field.REWARD, reward);
    }
    reply.put(Field.READING, reading);
    reply.put(Field.BUDGET_LEFT, left);
    reply.put(Field.COST, cost);
    reply.put(Field.AGE, age);
    reply.put(Field.LEVEL, level);
    reply.put(Field.WAIT, wait);
    reply.put(Field.SLOTS_LEFT, slotsLeft);
    reply.put(Field.REFUSED, refused);
    LinkVariables own = known.variables();
    if (own != null) {
      variables.forEach(
          (field, values) ->
              reply.put(
                  field,
                  IntStream.range(0, values.length)
                      .map(link -> values[link][own.states()[link]])
                      .toArray()));
    }
  }
}
