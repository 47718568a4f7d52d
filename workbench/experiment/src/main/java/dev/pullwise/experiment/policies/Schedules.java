package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.model.plan.RetrySchedule;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.policy.TablePolicy;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.WindowAllowance;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import java.util.Collections;
import java.util.List;

/**
 * Turns tables, timers and rules of thumb into what runs them.
 *
 * <p>A lone sensor's table or timer gives the same run as a fleet's would. It keeps a form of its
 * own because that is several times as fast, and is all that an agent of the first release knows.
 */
record Schedules(Scenario scenario, List<SensorModel> models) {
  Decision ofTables(List<WaitTable> tables) {
    WaitTable first = tables.get(0);
    if (first.isTimer()
        && tables.stream().allMatch(table -> table.timerRate() == first.timerRate())) {
      return timer(first.timerRate());
    }
    return new Decision.Tables(
        scenario.isFleet() || first.retry() != null
            ? new TableSchedule(tables)
            : new PolicySchedule(new TablePolicy(first.first())),
        tables);
  }

  /**
   * Every replication of a replay meets the same readings, and a timer's result there depends on
   * its phase. So their timers start at phases that are spread over the period.
   */
  Decision.Timer timer(double wantedRate) {
    double rate = withinTheCap(wantedRate);
    List<WaitTable> timers =
        models.stream()
            .map(model -> WaitTable.timer(rate, model.sensor().source().levels()))
            .toList();
    return new Decision.Timer(
        scenario.hasVariables()
            // A timer that never retries still takes a blocked turn as soon as it may.
            ? new RetrySchedule(
                Collections.nCopies(
                    models.size(), new RetrySchedule.Timer(rate, Integer.MAX_VALUE)))
            : scenario.replays()
                ? new TableSchedule(timers)
                : scenario.isFleet()
                    ? rule(RivalSchedule.Rule.IN_TURN, "", wantedRate)
                    : new PolicySchedule(new PeriodicPolicy(rate)),
        timers,
        rate);
  }

  /** The rate is each sensor's, were all asked alike. */
  RivalSchedule rule(RivalSchedule.Rule rule, String formula, double rate) {
    return new RivalSchedule(
        rule,
        formula,
        rate * scenario.budget().costOfAll(scenario.roster()),
        models.stream()
            .map(
                model ->
                    new RivalSchedule.Traits(
                        model.sensor().weight(),
                        model.link().meanLoss(),
                        model.sensor().source().values()))
            .toList());
  }

  /** The rate at which the budget buys a query to each sensor. */
  double affordableRate() {
    double round = scenario.budget().costOfAll(scenario.roster());
    double perSlot =
        scenario.hasWindows()
            ? WindowAllowance.usable(scenario.budget())
            : scenario.budget().perSlot();
    return perSlot >= round ? 1 : perSlot / round;
  }

  /** The same rate for each sensor, or as much of it as the cap lets all have. */
  double withinTheCap(double rate) {
    return Math.min(rate, (double) scenario.budget().queriesPerSlot() / scenario.roster().links());
  }
}
