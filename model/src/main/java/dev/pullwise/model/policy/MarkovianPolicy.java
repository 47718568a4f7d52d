package dev.pullwise.model.policy;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.solver.Evaluator;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;

/** The paper's two-state chain, which pulls in bursts and keeps long silences. */
public record MarkovianPolicy(double rate) implements Policy {
  private static final double SILENCE_ENDS = 0.05;

  public MarkovianPolicy {
    ModelException.checkProbability("policy.rate", rate);
  }

  /** The chance of a pull after a pull. */
  public double keepPulling() {
    return Math.max(0, 1 - SILENCE_ENDS * (1 - rate) / rate);
  }

  /**
   * The chance of a pull after silence. Under a rate of 1/21 even single pulls would be too many,
   * so it falls.
   */
  public double startPulling() {
    return Math.min(SILENCE_ENDS, rate / (1 - rate));
  }

  @Override
  public Controller start(UniformRandomProvider coins) {
    double keep = keepPulling();
    double start = startPulling();
    return new Controller() {
      private boolean pulling = coins.nextDouble() < rate;

      @Override
      public boolean pulls(int slot, int age, int level, int queriesSent) {
        pulling = coins.nextDouble() < (pulling ? keep : start);
        return pulling;
      }
    };
  }

  @Override
  public Optional<Prediction> predict(Problem problem) {
    var survival =
        new DoubleSupplier() {
          // The chance of each state of the chain, with nothing delivered so far.
          private double pulling = rate;
          private double silent = 1 - rate;

          @Override
          public double getAsDouble() {
            double pullsNext = pulling * keepPulling() + silent * startPulling();
            silent = pulling * (1 - keepPulling()) + silent * (1 - startPulling());
            pulling = pullsNext * problem.loss();
            return pulling + silent;
          }
        };
    return new Evaluator(problem).ofSchedule(rate, survival);
  }
}
