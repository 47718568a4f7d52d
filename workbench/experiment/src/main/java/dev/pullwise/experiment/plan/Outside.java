package dev.pullwise.experiment.plan;

import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Scheduler;

/**
 * The schedule of a policy that another process runs. That sees all replications at once, so they
 * run as one batch.
 */
public record Outside(Schedule schedule) implements Schedule {
  @Override
  public Scheduler start(Polling polling) {
    return schedule.start(polling);
  }
}
