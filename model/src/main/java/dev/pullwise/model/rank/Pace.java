package dev.pullwise.model.rank;

import dev.pullwise.model.internal.variables.LinkVariables;
import dev.pullwise.model.schedule.Polling;
import java.util.Collections;

/** Decides how far down the ranking a slot's queries go. */
public interface Pace {
  double NO_PRICE = Double.NEGATIVE_INFINITY;

  /** Takes every link that wants a query. */
  Pace FREE = new Pace() {};

  /** What a rank must reach in this slot, per unit of cost. */
  default double price(int replication) {
    return NO_PRICE;
  }

  /** The most that this slot may cost. */
  default double room(int replication) {
    return Double.POSITIVE_INFINITY;
  }

  /** Hears what the slot's queries cost. */
  default void spent(int replication, double cost) {}

  /** Spends so much per slot, as evenly as whole queries allow, and never runs ahead. */
  static Pace even(double perSlot, Polling polling) {
    double[] credit = new double[polling.links().replications()];
    double maxCost = Collections.max(polling.rules().costs());
    LinkVariables variables = polling.known().variables();
    // What a spell of cheap slots can't spend is kept for the dear ones.
    double kept = variables != null && variables.costsVary() ? 20 * maxCost : maxCost;
    return new Pace() {
      @Override
      public double room(int replication) {
        // What could not be spent for a while is not made up for in a rush. The nudge undoes
        // rounding.
        credit[replication] = Math.min(credit[replication], kept) + perSlot;
        return credit[replication] + 1e-9 * Math.min(perSlot, maxCost);
      }

      @Override
      public void spent(int replication, double cost) {
        credit[replication] -= cost;
      }
    };
  }
}
