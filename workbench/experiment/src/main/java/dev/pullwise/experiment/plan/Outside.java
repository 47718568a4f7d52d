package dev.pullwise.experiment.plan;

import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Scheduler;

/**
 * The schedule of a policy that another process runs. That sees all replications at once, so they
 * run as one batch.
 */
public record Outside(String name, Schedule schedule) implements Schedule {
  /** Thrown as a slot opens, when the other process has stopped. The slots before it stand. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int slots;

    public Stopped(int slots) {
      this.slots = slots;
    }

    public int slots() {
      return slots;
    }
  }

  @Override
  public Scheduler start(Polling polling) {
    return schedule.start(polling);
  }
}
