package dev.pullwise.model.policy;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.solver.Evaluator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Spreads pulls as evenly as whole slots allow, and never runs ahead of its rate. */
public record PeriodicPolicy(double rate) implements Policy {
  public PeriodicPolicy {
    ModelException.checkProbability("policy.rate", rate);
  }

  @Override
  public Controller start(UniformRandomProvider coins) {
    return (slot, age, level, queriesSent) -> pullsIn(slot);
  }

  /** Slots count from 1. */
  public boolean pullsIn(int slot) {
    return dueBy(slot) > dueBy(slot - 1);
  }

  /** The nudge undoes the rounding in rates such as 1/49, whose 49-fold falls short of 1. */
  private long dueBy(int slot) {
    return (long) (slot * rate * (1 + 1e-14));
  }

  @Override
  public Optional<Prediction> predict(Problem problem) {
    double loss = problem.loss();
    // A window of slots holds its share of pulls, rounded down or up.
    var survival =
        IntStream.iterate(1, window -> window + 1)
            .mapToDouble(
                window -> {
                  double fewest = Math.floor(window * rate);
                  return Math.pow(loss, fewest) * (1 - (window * rate - fewest) * (1 - loss));
                })
            .iterator();
    return new Evaluator(problem).ofSchedule(rate, survival::nextDouble);
  }
}
