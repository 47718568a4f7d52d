package dev.pullwise.model.internal.budget;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * Of some ways to spend, in order of rising rate, takes the one whose rate is nearest to a target.
 * Of two that are as near, it takes the lower.
 */
@API(status = INTERNAL)
public record RungChoice(int rungs, Boundary boundary) {
  /** Each ladder works this out in its own precision, since firmware must take the same rung. */
  @FunctionalInterface
  public interface Boundary {
    /** Halfway between what this rung and the next are expected to spend per slot from here on. */
    double above(int rung, int level, double slotsLeft);
  }

  /** Climbs from the rung last taken, which is seldom far off. */
  public int nearest(int from, double target, int level, double slotsLeft) {
    int rung = from;
    while (rung + 1 < rungs && target > boundary.above(rung, level, slotsLeft)) {
      rung++;
    }
    while (rung > 0 && target <= boundary.above(rung - 1, level, slotsLeft)) {
      rung--;
    }
    return rung;
  }
}
