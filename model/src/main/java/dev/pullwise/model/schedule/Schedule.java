package dev.pullwise.model.schedule;

/** A policy with nothing left to plan. One instance serves any number of replications. */
@FunctionalInterface
public interface Schedule {
  Scheduler start(Polling polling);
}
