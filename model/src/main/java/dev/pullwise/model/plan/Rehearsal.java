package dev.pullwise.model.plan;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Scores;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.JoinedRoles;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import java.util.List;

/**
 * Runs a plan against the timer on the sensors' own model, where no formula says which is better.
 * The luck is fixed, so the answer is too.
 */
public final class Rehearsal {
  private static final long SEED = 0x5eed;
  private static final int MOST_LINK_SLOTS = 6_000_000;
  private static final int BATCH = 12;
  private static final double STANDARD_ERRORS = 4;

  private final List<SensorModel> models;
  private final List<Sensor> sensors;
  private final List<Scores> scores;
  private final SpendingRules rules;
  private final int slots;

  /** A long run is rehearsed as a shorter one of the same kind. */
  public Rehearsal(List<SensorModel> models, SpendingRules rules, int runSlots) {
    this.models = models;
    sensors = models.stream().map(SensorModel::sensor).toList();
    scores = models.stream().map(SensorModel::aimScores).toList();
    slots = rules.isHard() ? Math.min(runSlots, 5000) : 5000;
    this.rules = rules.withWindow(Math.min(rules.windowSlots(), slots));
  }

  /**
   * Goes on until the difference is clear, or else for as long as is cheap. False for a fleet too
   * large to rehearse.
   */
  public boolean timerWins(Schedule plan, Schedule timer) {
    Roster roster = Sensor.rosterOf(sensors);
    long most = Math.min(2000, MOST_LINK_SLOTS / ((long) slots * roster.sensors()));
    int batch = (int) Math.min(BATCH, most);
    double sum = 0;
    double squares = 0;
    for (int done = batch; batch > 0 && done <= most; done += batch) {
      var links = new FleetLinks(SEED, done - batch, batch, roster);
      double[] ours = scored(plan, links);
      double[] theirs = scored(timer, links);
      for (int replication = 0; replication < batch; replication++) {
        double lead = ours[replication] - theirs[replication];
        sum += lead;
        squares += lead * lead;
      }
      if (sum * sum >= STANDARD_ERRORS * STANDARD_ERRORS * (squares - sum * sum / done)) {
        break;
      }
    }
    return sum < 0;
  }

  private double[] scored(Schedule schedule, FleetLinks links) {
    var roles =
        new JoinedRoles(
            SensingRole.of(
                sensors.stream()
                    .map(sensor -> new SensingRole.Emulated(sensor.source().transitions(), null))
                    .toList(),
                links),
            new ChannelRole(sensors.stream().map(Sensor::impairment).toList(), null, links),
            new ActuationRole(
                new ActuationRole.Orders(schedule, scores, rules, slots, 0, null), links));
    roles.runSlots(slots);
    Tally tally = roles.actuation().tally();
    double[] sums = models.get(0).objective() == Objective.NGOE ? tally.ngoeSum : tally.goeSum;
    double[] totals = new double[links.replications()];
    for (int link = 0; link < sums.length; link++) {
      totals[link / links.sensors()] += sensors.get(links.groupOf(link)).weight() * sums[link];
    }
    return totals;
  }
}
