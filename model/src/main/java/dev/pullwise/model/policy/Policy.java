package dev.pullwise.model.policy;

import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/** A rule for when to pull, ready to run. One instance serves any number of links. */
public sealed interface Policy permits TablePolicy, PacedPolicy, PeriodicPolicy, MarkovianPolicy {
  /** Decides for one link, slot by slot. */
  @FunctionalInterface
  interface Controller {
    /**
     * Called once in every slot.
     *
     * @param slot counts from 1
     * @param queriesSent by this link, in all earlier slots
     */
    boolean pulls(int slot, int age, int level, int queriesSent);

    /** The same as 1 or 0, for a caller that can't afford a branch. */
    default int queries(int slot, int age, int level, int queriesSent) {
      return pulls(slot, age, level, queriesSent) ? 1 : 0;
    }
  }

  Controller start(UniformRandomProvider coins);

  /** Empty where no exact long-run figure exists. */
  Optional<Prediction> predict(Problem problem);
}
