package dev.pullwise.model.rank;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.internal.budget.RungChoice;
import dev.pullwise.model.policy.Rungs;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Scheduler;
import dev.pullwise.model.wait.IndexTable;
import java.util.List;
import java.util.function.Function;

/**
 * A solved index for each group of sensors, against a price that moves with what is left.
 *
 * @param indices with each group's weight in them
 * @param prices falling, one for each rung
 * @param rungs what the sensors together are expected to spend at each price
 * @param keepsReserve for a model that real readings may stray from
 */
@SuppressWarnings("ArrayRecordComponent")
public record IndexSchedule(
    List<IndexTable> indices, double[] prices, Rungs rungs, boolean keepsReserve)
    implements Schedule {
  /** A fleet's spending strays from the rungs where sensors collide at the cap. */
  private static final double FLEET_PATIENCE = 100;

  public IndexSchedule {
    if (prices.length == 0 || prices.length != rungs.rates().length) {
      throw new ModelException("policy", "An index needs a price for each rung.");
    }
  }

  public IndexSchedule(List<IndexTable> indices, double[] prices, Rungs rungs) {
    this(indices, prices, rungs, false);
  }

  @Override
  public Scheduler start(Polling polling) {
    IndexTable[] byGroup = indices.toArray(IndexTable[]::new);
    Knowledge known = polling.known();
    int sensors = polling.links().sensors();
    int[] rung = new int[polling.links().replications()];
    RungChoice choice = rungs.choice();
    Pacer.Demand demand =
        (replication, perSlot) -> {
          rung[replication] =
              choice.nearest(
                  rung[replication],
                  perSlot,
                  known.level(replication * sensors),
                  polling.allowance().slotsLeft());
          return prices[rung[replication]];
        };
    Function<Polling, Pace> pacer =
        within ->
            new Pacer(within, demand, sensors == 1 ? Double.POSITIVE_INFINITY : FLEET_PATIENCE);
    return new RankedScheduler(
        polling,
        (link, group) -> byGroup[group].at(known.age(link), known.column(link), known.waitOf(link)),
        keepsReserve ? ReservingPace.around(pacer, polling) : pacer.apply(polling));
  }
}
