package dev.pullwise.model.measure;

import dev.pullwise.model.Scored;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.algebra.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * What each measure is expected to be, given the age and level held. A policy never sees the truth,
 * but at age a it knows its law: a row of the transitions to the power a - 1.
 */
public final class TruthLaw {
  private static final int MOST_CELLS = 1_000_000;
  private static final double SETTLED = 1e-14;

  private final Truth truth;
  private final double[][] step;
  private final Map<Measure, Series> series = new EnumMap<>(Measure.class);

  public TruthLaw(Transitions transitions, Truth truth) {
    this.truth = truth;
    step = transitions.matrix();
  }

  public double at(Measure measure, int age, int level) {
    return series.computeIfAbsent(measure, Series::new).at(age)[level];
  }

  /** The mean over the level held, which has this law. */
  public double mean(Measure measure, int age, double[] held) {
    return Matrices.dot(series.computeIfAbsent(measure, Series::new).at(age), held);
  }

  /**
   * The mean over {@code age} and all greater ages, for a link that each slot leaves unrenewed with
   * the chance {@code stay}.
   */
  private double from(Measure measure, int age, int level, double stay) {
    double sum = 0;
    double reach = 1;
    int last = age + MOST_CELLS / step.length;
    for (; reach > 1e-16 && age < last; age++, reach *= stay) {
      sum += reach * (1 - stay) * at(measure, age, level);
    }
    return sum + reach * at(measure, age, level);
  }

  /**
   * A measure's expected value in each state, as the score of a slot. It is negative, so that more
   * is better.
   *
   * @param stay for each level, the chance that a slot at the last age brings no update
   */
  public Scores scores(Measure measure, int ages, IntToDoubleFunction stay) {
    int levels = step.length;
    double[] held = new double[ages * levels];
    Arrays.setAll(
        held,
        state ->
            state / levels + 1 < ages
                ? -at(measure, state / levels + 1, state % levels)
                : -from(measure, ages, state % levels, stay.applyAsDouble(state % levels)));
    return new Scores(held, levels, Scored.EVERY_SLOT, 0);
  }

  /** One measure, age by age, for as far as has been asked and as it still moves. */
  private final class Series {
    private final List<double[]> byAge = new ArrayList<>();
    private final double[][] scores;
    private final boolean cumulative;
    private double[][] law = Matrices.identity(step.length);

    /** At {@code [held][truth]}: the mean of AoII times whether the truth is that level. */
    private double[][] spells = new double[step.length][step.length];

    private boolean settled;

    Series(Measure measure) {
      scores = truth.scores(measure);
      cumulative = measure == Measure.AOII;
    }

    double[] at(int age) {
      while (byAge.size() < age && !settled) {
        double[] means = new double[step.length];
        Arrays.setAll(means, held -> Matrices.dot((cumulative ? spells : law)[held], scores[held]));
        byAge.add(means);
        settled = advance() < SETTLED || byAge.size() > MOST_CELLS / step.length;
      }
      return byAge.get(Math.min(age, byAge.size()) - 1);
    }

    /** Returns how far anything moved. */
    private double advance() {
      double[][] nextLaw = Matrices.multiply(law, step);
      double moved = distance(law, nextLaw);
      if (cumulative) {
        double[][] nextSpells = Matrices.multiply(spells, step);
        for (int held = 0; held < step.length; held++) {
          Matrices.addScaled(nextSpells[held], 1, nextLaw[held]);
          nextSpells[held][held] = 0;
        }
        moved += distance(spells, nextSpells);
        spells = nextSpells;
      }
      law = nextLaw;
      return moved;
    }
  }

  private static double distance(double[][] one, double[][] other) {
    double most = 0;
    for (int row = 0; row < one.length; row++) {
      for (int column = 0; column < one.length; column++) {
        most =
            Math.max(
                most, Math.abs(one[row][column] - other[row][column]) / (1 + one[row][column]));
      }
    }
    return most;
  }
}
