package dev.pullwise.model.plan;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Limits;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.wait.LinkModel;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import org.apiguardian.api.API;

/** What the pulls at max_age take of a budget, before a policy has chosen anything. */
@API(status = INTERNAL)
public final class ForcedPulls {
  private final List<Sensor> sensors;
  private final List<LinkModel> links;
  private final SpendingRules budget;
  private final double linksPerSensor;

  public ForcedPulls(List<Sensor> sensors, SpendingRules budget) {
    this.sensors = sensors;
    this.budget = budget;
    Roster roster = Sensor.rosterOf(sensors);
    linksPerSensor = (double) roster.links() / roster.sensors();
    links = SensorModel.linksOf(sensors);
  }

  /** Their cost per slot. */
  public double cost() {
    return total(Sensor::queryCost, 1);
  }

  /** Their number per slot. */
  public double queries() {
    return total(sensor -> linksPerSensor, 1);
  }

  /**
   * Their share of the budget or of the cap, whichever is tighter, if no max_age were under this
   * one.
   */
  public double share(int leastMaxAge) {
    double cost = total(Sensor::queryCost, leastMaxAge);
    return Math.max(
        cost == 0 ? 0 : cost / budget.perSlot(),
        budget.isCapped()
            ? total(sensor -> linksPerSensor, leastMaxAge) / budget.queriesPerSlot()
            : 0);
  }

  public boolean fit(int leastMaxAge) {
    return share(leastMaxAge) <= 1 + 1e-12;
  }

  /** The least max_age that the budget affords. Empty if none within the limit on states does. */
  public OptionalInt leastAffordableMaxAge() {
    int most =
        Limits.STATES
            / sensors.stream().mapToInt(sensor -> sensor.source().levels()).max().orElseThrow();
    int tooLow = 0;
    int enough = 1;
    while (!fit(enough)) {
      if (enough == most) {
        return OptionalInt.empty();
      }
      tooLow = enough;
      enough = Math.min(most, 2 * enough);
    }
    while (enough - tooLow > 1) {
      int middle = (tooLow + enough) / 2;
      if (fit(middle)) {
        enough = middle;
      } else {
        tooLow = middle;
      }
    }
    return OptionalInt.of(enough);
  }

  private double total(ToDoubleFunction<Sensor> ofAQuery, int leastMaxAge) {
    double total = 0;
    for (int group = 0; group < sensors.size(); group++) {
      Sensor sensor = sensors.get(group);
      int maxAge = Math.max(leastMaxAge, sensor.goe().maxAge());
      total +=
          sensor.count()
              * ofAQuery.applyAsDouble(sensor)
              * LinkSolver.leastRate(links.get(group), maxAge);
    }
    return total;
  }
}
