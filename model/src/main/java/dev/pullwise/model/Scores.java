package dev.pullwise.model;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apiguardian.api.API;

/** The GoE and NGoE of every way that a slot can end, worked out once. */
public final class Scores {
  private final int levels;
  private final int maxAge;
  private final double[] held;
  private final Scored scored;
  private final IntToDoubleFunction queryCosts;
  private final double[] goe;
  private final double[] ngoe;

  /** Takes the formula's result for each state, age by age and level by level within an age. */
  public Scores(double[] held, int levels, Scored scored, double queryCost) {
    this(held, levels, scored, level -> queryCost);
  }

  /**
   * The same with a cost that depends on the level. With variables, each column counts as a level.
   */
  @API(status = INTERNAL)
  public Scores(double[] held, int levels, Scored scored, IntToDoubleFunction queryCosts) {
    if (levels < 1 || held.length == 0 || held.length % levels != 0) {
      throw new ModelException(
          "goe", held.length + " scores do not fill rows of " + levels + " levels.");
    }
    this.levels = levels;
    this.maxAge = held.length / levels;
    this.held = held.clone();
    this.scored = scored;
    this.queryCosts = queryCosts;
    goe = new double[2 * held.length];
    ngoe = new double[2 * held.length];
    for (int state = 0; state < held.length; state++) {
      goe[2 * state] = scored == Scored.EVERY_SLOT ? held[state] : 0;
      goe[2 * state + 1] = held[state];
      // StrictMath, because agents on unlike machines must agree to the last bit.
      ngoe[2 * state] = StrictMath.exp(goe[2 * state]);
      double net = held[state] - queryCosts.applyAsDouble(state % levels);
      ngoe[2 * state + 1] = net == goe[2 * state] ? ngoe[2 * state] : StrictMath.exp(net);
    }
  }

  /** Takes any score of each state after 0 queries and after 1, in the place of GoE. */
  @API(status = INTERNAL)
  public static Scores of(double[] silent, double[] pulled, int levels) {
    var scores = new Scores(pulled, levels, Scored.EVERY_SLOT, 0);
    for (int state = 0; state < silent.length; state++) {
      scores.goe[2 * state] = silent[state];
    }
    return scores;
  }

  public int levels() {
    return levels;
  }

  public int maxAge() {
    return maxAge;
  }

  public Scored scored() {
    return scored;
  }

  /** The formula's results, as the constructor takes them. */
  public double[] held() {
    return held.clone();
  }

  /** The score of a slot that ends at this age and level, after 0 or 1 queries. */
  public double goe(int age, int level, int queries) {
    return goe[index(age, level, queries)];
  }

  public double ngoe(int age, int level, int queries) {
    return ngoe[index(age, level, queries)];
  }

  public double of(Objective objective, int age, int level, int queries) {
    return (objective == Objective.GOE ? goe : ngoe)[index(age, level, queries)];
  }

  private int index(int age, int level, int queries) {
    return 2 * ((Math.min(age, maxAge) - 1) * levels + level) + queries;
  }

  /**
   * Adds a slot's scores to the sums of a stretch of links, given each one's place in {@link #held}
   * and its queries.
   */
  @API(status = INTERNAL)
  public void addTo(
      double[] goeSums, double[] ngoeSums, int[] states, int[] queries, int from, int to) {
    for (int link = from; link < to; link++) {
      int index = 2 * states[link] + queries[link];
      goeSums[link] += goe[index];
      ngoeSums[link] += ngoe[index];
    }
  }

  /**
   * The same list with one object for neighbours that score alike, so that a fleet's slot reads one
   * table and not hundreds.
   */
  @API(status = INTERNAL)
  public static List<Scores> shared(List<Scores> all) {
    List<Scores> shared = new ArrayList<>(all);
    for (int at = 1; at < shared.size(); at++) {
      Scores before = shared.get(at - 1);
      Scores own = shared.get(at);
      if (before.levels == own.levels
          && Arrays.equals(before.goe, own.goe)
          && Arrays.equals(before.ngoe, own.ngoe)) {
        shared.set(at, before);
      }
    }
    return shared;
  }

  /** The scores of a link whose every update is so many slots older as it arrives. */
  public Scores olderBy(int slots) {
    double[] older = new double[held.length];
    Arrays.setAll(
        older,
        state -> held[Math.min(state / levels + slots, maxAge - 1) * levels + state % levels]);
    return new Scores(older, levels, scored, queryCosts);
  }
}
