package dev.pullwise.model.learn;

import dev.pullwise.model.Scores;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.estimate.ChainEstimate;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.TruthLaw;
import dev.pullwise.model.plan.Ladder;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.wait.IndexTable;
import dev.pullwise.model.wait.LinkModel;

/** Learns the source's transitions, and solves them again for an index now and then. */
final class ChainLearner implements Learner {
  /** It solves whenever its updates have doubled, and at least this often. */
  private static final int MOST_UPDATES_BETWEEN = 64;

  private static final int ROUNDS = 6;
  private static final double SPACING = 1.35;

  /** An index, and the price at which it spends an even share. */
  record Solved(IndexTable index, double usualPrice) {
    static Solved of(Transitions transitions, double loss, Prior prior, Measure aim, double rate) {
      int maxAge = prior.scores().maxAge();
      Scores scores =
          aim.needsTruth()
              ? new TruthLaw(transitions, prior.truth()).scores(aim, maxAge, level -> loss)
              : prior.scores();
      // A delay makes every update so much older, and is otherwise left to the wait for an answer.
      var ladder =
          new Ladder(
              new LinkSolver(
                  transitions,
                  LinkModel.independent(loss),
                  maxAge,
                  scores.olderBy(prior.delaySlots()),
                  aim.objective()),
              SPACING);
      return new Solved(ladder.index(1), ladder.priceAt(rate));
    }
  }

  private final Prior prior;
  private final Measure aim;
  private final double rate;
  private final ChainEstimate estimate;
  private Solved solved;
  private long dueAt = 8;

  /** Copies of a sensor share the index that they start with. */
  ChainLearner(Prior prior, Measure aim, double rate, Solved start) {
    this.prior = prior;
    this.aim = aim;
    this.rate = rate;
    estimate = new ChainEstimate(prior.scores().levels(), prior.transitions());
    solved = start;
  }

  @Override
  public void hear(
      int gapSlots, int levelBefore, int level, double readingBefore, double reading, int hour) {
    estimate.add(levelBefore, gapSlots, level);
  }

  @Override
  public double index(int age, int level, double loss) {
    if (estimate.updates() >= dueAt) {
      dueAt = estimate.updates() + Math.min(estimate.updates(), MOST_UPDATES_BETWEEN);
      solved = Solved.of(estimate.refine(ROUNDS), loss, prior, aim, rate);
    }
    return solved.index().at(age, level, 0);
  }

  @Override
  public double usualPrice() {
    return solved.usualPrice();
  }
}
