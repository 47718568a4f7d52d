package dev.pullwise.model.solver;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Outlook;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.ReducedChain;
import dev.pullwise.model.Scores;
import dev.pullwise.model.algebra.Matrices;
import java.util.List;

/**
 * A link whose deliveries form a chain that is small enough to store, and to reduce state by state.
 */
abstract sealed class RenewingLink extends PricedProblem
    permits IndependentLink, PushedLink, WaitingLink {
  final Scores scores;
  final Objective objective;
  final int levels;

  RenewingLink(Scores scores, Objective objective) {
    super(scaleOf(scores, objective));
    this.scores = scores;
    this.objective = objective;
    levels = scores.levels();
  }

  abstract Cycles cycles(double[] cells, Scores scored);

  /** The law of the state in which the first cycle starts. */
  abstract double[] firstDelivery();

  @Override
  final Evaluation evaluate(double[] cells) {
    Cycles cycles = cycles(cells, scores);
    ReducedChain chain = cycles.joinedChain(firstDelivery());
    double[] visits = chain.visits(chain.roots()[0]);
    double slots = Matrices.dot(visits, cycles.slots);
    double reward = Matrices.dot(visits, cycles.reward(objective)) / slots;
    double rate = Matrices.dot(visits, cycles.queries) / slots;
    return new Evaluation(
        reward,
        rate,
        price -> {
          double[] surplus = cycles.reward(objective).clone();
          Matrices.addScaled(surplus, -price, cycles.queries);
          Matrices.addScaled(surplus, -(reward - price * rate), cycles.slots);
          return chain.totalUntilRoot(surplus);
        });
  }

  final Prediction longRun(double[] cells) {
    return cycles(cells, scores).longRun(firstDelivery());
  }

  @Override
  final double rateOf(double[] cells) {
    return longRun(cells).queryRate();
  }

  @Override
  final List<Outlook> outlooks(double[] cells) {
    return cycles(cells, scores).outlooks(firstDelivery()).subList(0, levels);
  }

  private static double scaleOf(Scores scores, Objective objective) {
    double largest = 0;
    for (int age = 1; age <= scores.maxAge() && largest == 0; age++) {
      for (int level = 0; level < scores.levels(); level++) {
        largest = Math.max(largest, Math.abs(scores.of(objective, age, level, 1)));
      }
    }
    return largest == 0 ? 1 : largest;
  }
}
