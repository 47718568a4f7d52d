package dev.pullwise.experiment.policies;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.plan.Rehearsal;
import dev.pullwise.model.plan.RetrySchedule;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.scenario.Scenario;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the periods of {@code periodic-retry}. They are stretched to pay for every retry, but a
 * hard budget or a cap refuses some retries. A rehearsal under those limits then finds how much of
 * the stretch to give back. Its seed is fixed, so the periods are too.
 */
final class RetryPeriods {
  private static final long SEED = 0x5eed;

  /** To send the very last of what a limit allows, a timer would have to spend it all early. */
  private static final double NEARLY_ALL = 0.97;

  private static final int MOST_LINK_SLOTS = 1_000_000;
  private static final int LEAST_SLOTS = 1000;
  private static final int FEW_REPLICATIONS = 10;
  private static final int MOST_REPLICATIONS = 100;
  private static final int HALVINGS = 7;

  private final Scenario scenario;
  private final List<SensorModel> models;
  private final Roster roster;
  private final double rate;
  private final RetrySchedule stretched;
  private final int slots;
  private final int replications;

  /** The rate is each link's, with its retries. */
  RetryPeriods(Scenario scenario, List<SensorModel> models, double rate) {
    this.scenario = scenario;
    this.models = models;
    this.rate = rate;
    roster = scenario.roster();
    stretched = RetrySchedule.sending(rate, scenario.sensors());
    int affordable = MOST_LINK_SLOTS / roster.sensors();
    slots = Math.min(scenario.slots(), Math.max(LEAST_SLOTS, affordable / FEW_REPLICATIONS));
    replications = Math.min(MOST_REPLICATIONS, affordable / slots);
  }

  /** The longest periods that send nearly all of the rate, or of what the limits leave of it. */
  RetrySchedule choose() {
    SpendingRules rules = scenario.budget();
    if (!(rules.isHard() || rules.isCapped()) || replications == 0 || stretched.equals(at(1))) {
      return stretched;
    }
    double sent = sentBy(stretched);
    if (sent >= NEARLY_ALL * wanted()) {
      return stretched;
    }
    double enough = NEARLY_ALL * Math.min(wanted(), sentBy(at(1)));
    if (sent >= enough) {
      return stretched;
    }
    double tooLittle = 0;
    double givenBack = 1;
    for (int step = 0; step < HALVINGS; step++) {
      double middle = (tooLittle + givenBack) / 2;
      if (sentBy(at(middle)) < enough) {
        tooLittle = middle;
      } else {
        givenBack = middle;
      }
    }
    return at(givenBack);
  }

  /** From the stretched periods at 0 to the plain timer's at 1. A link never asked stays so. */
  private RetrySchedule at(double givenBack) {
    return new RetrySchedule(
        stretched.timers().stream()
            .map(
                timer ->
                    timer.turnRate() == 0
                        ? timer
                        : new RetrySchedule.Timer(
                            Math.min(
                                rate, timer.turnRate() + givenBack * (rate - timer.turnRate())),
                            timer.retrySlots()))
            .toList());
  }

  /** Queries per slot. */
  private double wanted() {
    return rate
        * IntStream.range(0, roster.sensors())
            .filter(roster::leads)
            .filter(sensor -> stretched.timers().get(roster.groupOf(sensor)).turnRate() > 0)
            .count();
  }

  /** Queries per slot. A long run is rehearsed as a shorter one of the same kind. */
  private double sentBy(RetrySchedule schedule) {
    var links = new FleetLinks(SEED, 0, replications, roster);
    SpendingRules rules = scenario.budget();
    var orders =
        new ActuationRole.Orders(
            schedule,
            models.stream().map(SensorModel::goeScores).toList(),
            rules.withWindow(Math.min(rules.windowSlots(), slots)),
            slots,
            0,
            null,
            scenario.states());
    var tally = Rehearsal.run(scenario.sensors(), null, orders, links).actuation().tally();
    return IntStream.range(0, tally.links())
            .filter(links::leads)
            .mapToDouble(link -> tally.queries[link])
            .sum()
        / slots
        / replications;
  }
}
