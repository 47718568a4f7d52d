package dev.pullwise.model.learn;

import dev.pullwise.model.Scores;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.measure.Truth;
import org.jspecify.annotations.Nullable;

/**
 * What a learner is told of a group of sensors.
 *
 * @param delaySlots the longest that an answer takes
 * @param scores the GoE of each state, which also gives max_age
 * @param transitions null to learn them from nothing
 * @param drift likewise
 * @param relative whether an error counts against the range of the readings so far, for sensors in
 *     unlike units
 */
public record Prior(
    double weight,
    int delaySlots,
    Scores scores,
    Truth truth,
    @Nullable Transitions transitions,
    @Nullable Drift drift,
    boolean relative) {
  public Prior inItsOwnRange() {
    return new Prior(weight, delaySlots, scores, truth, transitions, drift, true);
  }
}
