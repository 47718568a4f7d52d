package dev.pullwise.model.rank;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.model.schedule.Polling;
import java.util.Collections;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * Keeps enough of a hard budget to go on at a share of the even pace until the window ends.
 * Spending ahead is a bet that the rest of the window will be quiet, and without a reserve a lost
 * bet means silence during the very event that matters.
 */
@API(status = INTERNAL)
public final class Reserve implements Pace {
  /** The share of the even pace that is always kept. */
  public static final double SHARE = 0.85;

  /** It slows down once what is affordable is within this share of the even pace of the reserve. */
  public static final double SLOWING = 0.1;

  /** With only the reserve left, the price is that for this share of what is affordable. */
  public static final double LEAST_TARGET = 0.2;

  private final Pace pace;
  private final Allowance allowance;
  private final double even;
  private final double maxCost;

  /**
   * What each replication has earned at the pace that it can still afford, for when only the
   * reserve is left.
   */
  private final double[] earned;

  private Reserve(Polling polling, Function<Polling, Pace> paceOf) {
    allowance = polling.allowance();
    even = polling.rules().perSlot();
    maxCost = Collections.max(polling.rules().costs());
    earned = new double[polling.links().replications()];
    pace =
        paceOf.apply(new Polling(polling.links(), polling.rules(), new Spare(), polling.known()));
  }

  /**
   * A pace that plans with what lies above the reserve, and never spends the reserve ahead of time.
   */
  public static Pace keptBy(Function<Polling, Pace> pace, Polling polling) {
    return polling.rules().isHard() ? new Reserve(polling, pace) : pace.apply(polling);
  }

  @Override
  public double price(int replication) {
    return pace.price(replication);
  }

  @Override
  public double room(int replication) {
    double affordable = allowance.affordable(replication);
    earned[replication] = Math.min(earned[replication], maxCost) + affordable;
    double spare = (affordable - SHARE * even) * allowance.slotsLeft() + affordable;
    return Math.min(pace.room(replication), Math.max(spare, earned[replication]) * (1 + 1e-9));
  }

  @Override
  public void spent(int replication, double cost) {
    earned[replication] = Math.max(0, earned[replication] - cost);
    pace.spent(replication, cost);
  }

  /**
   * The allowance as the pace sees it. It slows down as it nears the reserve, so that the spare
   * part lasts through a long event.
   */
  private final class Spare implements Allowance {
    @Override
    public boolean take(int replication, int group) {
      return allowance.take(replication, group);
    }

    @Override
    public double affordable(int replication) {
      double affordable = allowance.affordable(replication);
      return Math.max(
          LEAST_TARGET * affordable, Math.min(affordable, (affordable - SHARE * even) / SLOWING));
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
