package dev.pullwise.model.learn;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.rank.Pacer;
import dev.pullwise.model.rank.RankedScheduler;
import dev.pullwise.model.rank.ReservingPace;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import java.util.List;

/** A policy that learns from its own updates and losses, with a prior for each group of sensors. */
public record AdaptiveSchedule(Measure aim, List<Prior> priors) implements Schedule {
  /**
   * The queries to each sensor over which spending is brought back to the budget's pace. Within
   * that, lively spells borrow from quiet ones.
   */
  private static final double PATIENCE = 1000;

  public AdaptiveSchedule {
    if (aim != Measure.ERROR
        && priors.stream().anyMatch(prior -> prior.scores().levels() > Limits.LEARNED_LEVELS)) {
      throw new ModelException(
          "source.levels",
          "adaptive learns the transitions of at most "
              + Limits.LEARNED_LEVELS
              + " levels. Use fewer, or policy.minimize: error.");
    }
  }

  @Override
  public RankedScheduler start(Polling polling) {
    var ranking = new LearnedRanking(this, polling);
    return new RankedScheduler(
        polling,
        ranking,
        ReservingPace.around(spare -> new Pacer(spare, ranking::priceFor, PATIENCE), polling));
  }
}
