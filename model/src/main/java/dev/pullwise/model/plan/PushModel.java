package dev.pullwise.model.plan;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Table;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.push.PushLadder;
import dev.pullwise.model.push.PushStates;
import dev.pullwise.model.push.Share;
import dev.pullwise.model.rank.Pacer;
import dev.pullwise.model.solver.AutoMaxAge;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.solver.PushScores;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One sensor's problem if it pushes and hears of each arrival. Bursts count as independent loss of
 * the same mean.
 */
@API(status = INTERNAL)
public final class PushModel implements FleetSolver.Solvable {
  /** Levels times levels times max_age. */
  public static final int MOST_STATES = 1_000_000;

  /** Firmware numbers the rungs in a byte, so they lie further apart than under pull. */
  private static final double SPACING = 1.25;

  private final SensorModel model;
  private @Nullable LinkSolver solver;

  public PushModel(SensorModel model) {
    this.model = model;
    int levels = sensor().source().levels();
    if (maxAge() > mostMaxAge(levels)) {
      throw new ModelException(
          "goe.max_age",
          "push has a state for each age and each pair of levels, and those are limited to "
              + MOST_STATES
              + ". With "
              + levels
              + " levels, write a goe.max_age of "
              + mostMaxAge(levels)
              + " or less, or use on-change.");
    }
  }

  /**
   * A model whose max_age is as great as is worth having at this rate, and no less than the given
   * one's.
   */
  public static PushModel withAutoMaxAge(SensorModel model, double rate) {
    int limit = mostMaxAge(model.sensor().source().levels());
    int least = Math.min(limit, model.sensor().goe().maxAge());
    // GoE is scored up to max_age, so there all policies of a comparison must share one.
    if (!model.aim().needsTruth() || least >= Math.min(limit, Limits.DEAR_AUTO_MAX_AGE)) {
      return new PushModel(model.withMaxAge(least));
    }
    AutoMaxAge auto =
        AutoMaxAge.find(
            Limits.DEAR_AUTO_MAX_AGE,
            limit,
            maxAge -> maxAge >= least,
            maxAge -> {
              var tried = new PushModel(model.withMaxAge(maxAge));
              Table table =
                  tried
                      .solver()
                      .atRate(Math.max(rate, tried.solver().laziest().rate()))
                      .table()
                      .first();
              return tried.solver().predictPushing(table, tried.aimScores()).goe();
            });
    return new PushModel(model.withMaxAge(auto.maxAge()));
  }

  /** The best tables of sensors that share a mean budget. */
  public static FleetSolver.Optimum solve(List<PushModel> models, double perSlot) {
    return FleetSolver.solve(models, perSlot);
  }

  public SensorModel model() {
    return model;
  }

  @Override
  public Sensor sensor() {
    return model.sensor();
  }

  @Override
  public synchronized LinkSolver solver() {
    if (solver == null) {
      solver =
          LinkSolver.pushing(
              sensor().source().transitions(),
              model.link().meanLoss(),
              maxAge(),
              aimScores(),
              model.objective());
    }
    return solver;
  }

  public PushStates states() {
    return new PushStates(
        sensor().source().levels(), model.aim() == Measure.AOII, sensor().delay().maxSlots());
  }

  /**
   * A table that counts the slots wrong doesn't follow the age, and so has no figures that go by
   * it.
   */
  public Map<Measure, Double> predict(Table table, List<Measure> measures) {
    Map<Measure, Double> figures =
        SensorModel.named(solver().predictPushing(table, PushScores.of(model.goeScores())));
    if (states().countsWrongSlots()) {
      figures.keySet().retainAll(Set.of(Measure.QUERY_RATE));
    }
    measures.stream()
        .filter(Measure::needsTruth)
        .forEach(
            measure ->
                figures.put(
                    measure,
                    0.0
                        - solver()
                            .predictPushing(table, PushScores.of(sensor().truth(), measure))
                            .goe()));
    return figures;
  }

  /**
   * Keeps this share by moving between tables. If the window ends before the run does, what is left
   * of it is spent in no great haste.
   */
  public PushLadder ladder(Share share, boolean expires) {
    double even = (double) share.sends() / share.windowSlots();
    PushScores scores = PushScores.of(model.goeScores());
    var rungs =
        new PushRungs(
            new Ladder(solver(), SPACING),
            even,
            table -> solver().predictPushing(table, scores).queryRate());
    // A limit under the rung that it takes to spend the budget would leave most of that unspent.
    double mostRate = Math.max(Pacer.MAX_CATCH_UP * even, rungs.leastRateThatSpends());
    return new PushLadder(
        states(),
        rungs.rates(),
        rungs.firstRungs(),
        (float) (expires ? Math.min(1, mostRate) : 1),
        (float) share.reserved() / share.windowSlots());
  }

  /** The rate of sending only at max_age. */
  public double leastRate() {
    return solver().laziest().rate();
  }

  private int maxAge() {
    return sensor().goe().maxAge();
  }

  private PushScores aimScores() {
    if (!model.aim().needsTruth()) {
      return PushScores.of(model.goeScores());
    }
    PushScores scores = PushScores.of(sensor().truth(), model.aim());
    Drift drift = model.drift();
    return drift == null
        ? scores
        : scores.withinLevel(drift.withinLevel(maxAge(), sensor().truth()));
  }

  private static int mostMaxAge(int levels) {
    return MOST_STATES / levels / levels;
  }
}
