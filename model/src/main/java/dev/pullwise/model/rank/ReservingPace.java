package dev.pullwise.model.rank;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.internal.budget.Reserve;
import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.model.schedule.Polling;
import java.util.Collections;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * A pace that plans with what lies above the {@link Reserve}, and never spends that ahead of time.
 */
@API(status = INTERNAL)
public final class ReservingPace implements Pace {
  private final Pace pace;
  private final Allowance allowance;
  private final Reserve reserve;
  private final double maxCost;

  /**
   * What each replication has earned at the pace that it can still afford, for when only the
   * reserve is left.
   */
  private final double[] earned;

  private ReservingPace(Polling polling, Function<Polling, Pace> paceOf) {
    allowance = polling.allowance();
    reserve = Reserve.forPull(polling.rules().perSlot());
    maxCost = Collections.max(polling.rules().costs());
    earned = new double[polling.links().replications()];
    pace =
        paceOf.apply(new Polling(polling.links(), polling.rules(), new Spare(), polling.known()));
  }

  /** A mean budget has no window to run dry in, and so gets the pace as it is. */
  public static Pace around(Function<Polling, Pace> pace, Polling polling) {
    return polling.rules().isHard() ? new ReservingPace(polling, pace) : pace.apply(polling);
  }

  @Override
  public double price(int replication) {
    return pace.price(replication);
  }

  @Override
  public double room(int replication) {
    double affordable = allowance.affordable(replication);
    earned[replication] = Math.min(earned[replication], maxCost) + affordable;
    double spare = reserve.room(affordable, allowance.slotsLeft());
    return Math.min(pace.room(replication), Math.max(spare, earned[replication]) * (1 + 1e-9));
  }

  @Override
  public void spent(int replication, double cost) {
    earned[replication] = Math.max(0, earned[replication] - cost);
    pace.spent(replication, cost);
  }

  /** The allowance as the pace sees it. */
  private final class Spare implements Allowance {
    @Override
    public boolean take(int replication, int group) {
      return allowance.take(replication, group);
    }

    @Override
    public double affordable(int replication) {
      return reserve.target(allowance.affordable(replication));
    }

    @Override
    public double slotsLeft() {
      return allowance.slotsLeft();
    }

    @Override
    public boolean expires() {
      return allowance.expires();
    }
  }
}
