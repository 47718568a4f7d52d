package dev.pullwise.model.learn;

import static java.util.Objects.requireNonNull;

import dev.pullwise.model.Transitions;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.TruthLaw;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the {@link DriftLearner}s of a sensor's copies share: how error grows with age, and where
 * they start from.
 *
 * <p>The index at age a is what waiting one more slot would cost over a whole cycle, a c(a + 1) -
 * (c(1) + ... + c(a)), with c the mean error by age.
 */
final class DriftShape {
  /**
   * Readings are sorted by how far they lie from their mean, in steps of this many mean deviations.
   */
  static final int PLACES = 9;

  private static final double PLACE_WIDTH = 1.2;

  /**
   * The index grows as if the error went on as this power of the age at least, so that every
   * sensor's turn comes.
   */
  private static final double LEAST_GROWTH = 0.2;

  /**
   * A place that the chain spends less than this share of its time in leans toward the usual pace.
   */
  private static final double RARE = 0.005;

  final Prior prior;
  final boolean fitted;
  final List<Double> byHour;
  final double[] byPlace = new double[PLACES];
  final double[] change;
  final double[] index;
  final int period;

  /** Of the chain's readings; 0 without a chain. */
  double mean;

  double deviation;

  DriftShape(Prior prior, double rate) {
    this.prior = prior;
    Drift given = prior.drift();
    fitted = given != null && given.errors().get(0) > 0;
    Drift drift = fitted ? requireNonNull(given) : Drift.UNKNOWN;
    byHour = drift.byHour();
    int maxAge = prior.scores().maxAge();
    change = drift.curve(maxAge);
    index = new double[maxAge + 1];
    for (int age = 1; age <= maxAge; age++) {
      index[age] =
          index[age - 1]
              + Math.max(age * (change[age] - change[age - 1]), LEAST_GROWTH * change[age]);
    }
    period = (int) Math.max(1, Math.min(maxAge, Math.round(1 / rate)));
    Arrays.fill(byPlace, 1);
    if (prior.transitions() != null) {
      takePlacesFrom(prior.transitions());
    }
  }

  static int placeOf(double reading, double mean, double deviation) {
    int middle = PLACES / 2;
    return middle
        + (deviation > 0
            ? (int)
                Math.max(
                    -middle,
                    Math.min(middle, Math.round((reading - mean) / deviation / PLACE_WIDTH)))
            : 0);
  }

  private void takePlacesFrom(Transitions chain) {
    double[] shares = chain.stationary();
    List<Double> readings = prior.truth().readings();
    mean =
        IntStream.range(0, shares.length)
            .mapToDouble(level -> shares[level] * readings.get(level))
            .sum();
    deviation =
        IntStream.range(0, shares.length)
            .mapToDouble(level -> shares[level] * Math.abs(readings.get(level) - mean))
            .sum();
    var law = new TruthLaw(chain, prior.truth());
    double usual = law.mean(Measure.ERROR, period + 1, shares);
    double[] time = new double[PLACES];
    double[] error = new double[PLACES];
    for (int level = 0; usual > 0 && level < shares.length; level++) {
      int place = placeOf(readings.get(level), mean, deviation);
      time[place] += shares[level];
      error[place] += shares[level] * Math.abs(law.at(Measure.ERROR, period + 1, level)) / usual;
    }
    Arrays.setAll(byPlace, place -> (error[place] + RARE) / (time[place] + RARE));
  }
}
