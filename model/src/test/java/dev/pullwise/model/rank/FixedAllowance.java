package dev.pullwise.model.rank;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.SpendingRules;

/** Refuses nothing, and always reports the same figures. */
record FixedAllowance(double perSlot, double slotsLeft, boolean expires) implements Allowance {
  Polling polling(Roster roster, SpendingRules rules) {
    return new Polling(
        new FleetLinks(1, 0, 1, roster), rules, this, new Knowledge(new int[roster.sensors()]));
  }

  @Override
  public boolean take(int replication, int group) {
    return true;
  }

  @Override
  public double affordable(int replication) {
    return perSlot;
  }
}
