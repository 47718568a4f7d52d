package dev.pullwise.model.policy;

import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Table;
import dev.pullwise.model.solver.Evaluator;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/** Looks the state up in one table. */
public record TablePolicy(Table table) implements Policy {
  @Override
  public Controller start(UniformRandomProvider coins) {
    return (slot, age, level, queriesSent) -> table.shouldPull(age, level, coins.nextDouble());
  }

  @Override
  public Optional<Prediction> predict(Problem problem) {
    return new Evaluator(problem).of(table);
  }
}
