package dev.pullwise.model.plan;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Scores;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.JoinedRoles;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Runs two schedules on the sensors' own model, where no formula says which is better. The seed is
 * fixed, so the answer is too.
 */
public final class Rehearsal {
  private static final long SEED = 0x5eed;
  private static final int MOST_SLOTS = 5000;
  private static final int LEAST_SLOTS = 1000;
  private static final int MOST_LINK_SLOTS = 6_000_000;
  private static final int MOST_REPLICATIONS = 2000;
  private static final int BATCH = 12;
  private static final int LEAST_BATCH = 4;

  /**
   * A lead of so many standard errors ends a rehearsal early, and one of so many counts at its end.
   */
  private static final double BEYOND_DOUBT = 4;

  private static final double CLEAR = 3;

  private final List<SensorModel> models;
  private final List<Sensor> sensors;
  private final Roster roster;
  private final List<Scores> scores;
  private final SpendingRules rules;
  private final int slots;
  private final long replications;
  private final int batch;

  /** Each schedule's scores so far, batch by batch. */
  private final IdentityHashMap<Schedule, List<double[]>> played = new IdentityHashMap<>();

  /** A long run is rehearsed as a shorter one of the same kind. */
  public Rehearsal(List<SensorModel> models, SpendingRules rules, int runSlots) {
    this.models = models;
    sensors = models.stream().map(SensorModel::sensor).toList();
    roster = Sensor.rosterOf(sensors);
    scores = models.stream().map(SensorModel::aimScores).toList();
    int affordable = Math.max(LEAST_SLOTS, MOST_LINK_SLOTS / LEAST_BATCH / roster.sensors());
    slots = Math.min(Math.min(MOST_SLOTS, affordable), rules.isHard() ? runSlots : MOST_SLOTS);
    this.rules = rules.withWindow(Math.min(rules.windowSlots(), slots));
    replications = Math.min(MOST_REPLICATIONS, MOST_LINK_SLOTS / ((long) slots * roster.sensors()));
    batch = (int) Math.min(BATCH, replications);
  }

  /** False for a fleet that is too large to rehearse. Nothing then beats anything. */
  public boolean isPossible() {
    return batch >= LEAST_BATCH;
  }

  /** The same as {@link #beats} with no margin. */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public boolean timerWins(Schedule plan, Schedule timer) {
    return beats(timer, plan, 0);
  }

  /**
   * Whether the challenger does better by more than this share of the holder's score, beyond
   * chance. It goes on until that is clear, or else for as long as is cheap.
   */
  public boolean beats(Schedule challenger, Schedule holder, double margin) {
    double sum = 0;
    double squares = 0;
    double standardErrors = 0;
    for (int done = batch;
        isPossible() && done <= replications && Math.abs(standardErrors) < BEYOND_DOUBT;
        done += batch) {
      double[] challenging = scored(challenger, done / batch - 1);
      double[] holding = scored(holder, done / batch - 1);
      for (int replication = 0; replication < batch; replication++) {
        double lead =
            challenging[replication]
                - holding[replication]
                - (margin + 1e-9) * Math.abs(holding[replication]);
        sum += lead;
        squares += lead * lead;
      }
      double variance = Math.max(0, squares - sum * sum / done) / (done - 1);
      standardErrors = sum == 0 ? -BEYOND_DOUBT : sum / Math.sqrt(done * variance);
    }
    return standardErrors >= (replications < BATCH ? BEYOND_DOUBT : CLEAR);
  }

  /**
   * Runs all the slots of some orders on the sensors' own model, and returns the roles as they end.
   */
  @API(status = INTERNAL)
  public static JoinedRoles run(
      List<Sensor> sensors,
      @Nullable Referee referee,
      ActuationRole.Orders orders,
      FleetLinks links) {
    var roles =
        new JoinedRoles(
            SensingRole.of(
                sensors.stream()
                    .map(sensor -> new SensingRole.Emulated(sensor.source().transitions(), null))
                    .toList(),
                links),
            new ChannelRole(sensors.stream().map(Sensor::impairment).toList(), referee, links),
            new ActuationRole(orders, links));
    roles.runSlots(orders.slots());
    return roles;
  }

  private double[] scored(Schedule schedule, int index) {
    List<double[]> batches = played.computeIfAbsent(schedule, unused -> new ArrayList<>());
    if (index == batches.size()) {
      batches.add(playInHalves(schedule, index * batch));
    }
    return batches.get(index);
  }

  /** Each replication has its own random numbers, so the halves of a batch can run side by side. */
  private double[] playInHalves(Schedule schedule, int first) {
    int half = batch / 2;
    return FleetSolver.each(
            2,
            part ->
                play(
                    schedule,
                    new FleetLinks(
                        SEED, first + part * half, part == 0 ? half : batch - half, roster)))
        .stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private double[] play(Schedule schedule, FleetLinks links) {
    // A wrong spell can outlast a late update, which the scores by age leave out.
    boolean refereed = models.get(0).anyAim() == Measure.AOII;
    JoinedRoles roles =
        run(
            sensors,
            refereed ? new Referee(sensors.stream().map(Sensor::truth).toList(), links, 0) : null,
            new ActuationRole.Orders(
                schedule,
                scores,
                rules,
                slots,
                0,
                null,
                sensors.stream().map(Sensor::states).toList()),
            links);
    Tally tally = roles.actuation().tally();
    double[] sums =
        roles
            .channel()
            .refereed()
            .getOrDefault(
                Measure.AOII.key(),
                models.get(0).objective() == Objective.NGOE ? tally.ngoeSum : tally.goeSum);
    double[] totals = new double[links.replications()];
    for (int link = 0; link < sums.length; link++) {
      totals[link / links.sensors()] +=
          (refereed ? -1 : 1) * sensors.get(links.groupOf(link)).weight() * sums[link];
    }
    return totals;
  }
}
