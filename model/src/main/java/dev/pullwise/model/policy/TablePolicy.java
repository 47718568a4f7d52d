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
    return new Controller() {
      @Override
      public boolean pulls(int slot, int age, int level, int queriesSent) {
        return queries(slot, age, level, queriesSent) == 1;
      }

      @Override
      public int queries(int slot, int age, int level, int queriesSent) {
        // The sign of the difference says whether the coin is under the probability.
        return (int)
            (Double.doubleToRawLongBits(coins.nextDouble() - table.pullProbability(age, level))
                >>> 63);
      }
    };
  }

  @Override
  public Optional<Prediction> predict(Problem problem) {
    return new Evaluator(problem).of(table);
  }
}
