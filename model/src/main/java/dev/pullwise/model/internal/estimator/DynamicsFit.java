package dev.pullwise.model.internal.estimator;

import dev.pullwise.model.algebra.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * Fits a {@link SensorDynamics} to the changes between points about one wait apart. It aims at the
 * least absolute error, by least squares that are weighted anew in each round, so that a few jumps
 * don't decide it.
 */
final class DynamicsFit {
  private static final int ROUNDS = 2;
  private static final int LEAST_PAIRS = 5;
  private static final double[] FOLLOWS = {0, 0.05, 0.2};

  /**
   * Each harmonic is held back as by so many pairs that show no pattern, times its number squared.
   */
  private static final double DOUBT = 0.5;

  /** Smaller surprises than this, in spreads, all weigh the same. */
  private static final double SMALL_SURPRISE = 0.4;

  private static final double MOST_KEPT = 0.999;

  /** A surprise counts as at most so many spreads when sensors are correlated. */
  private static final double MOST_SURPRISE = 3;

  private final Points points;
  private final int wait;

  /** For each point, the one about a wait before it. */
  private final int[] partner;

  /** How much each point counts: 0 without a partner, and less where points lie close together. */
  private final double[] share;

  private final double[] weight;
  private final double[] rest;
  private final double pairs;
  private final double meanGap;
  private double[] means;
  private SensorDynamics dynamics = SensorDynamics.UNKNOWN;

  DynamicsFit(Points points, int wait) {
    this.points = points;
    this.wait = wait;
    partner = new int[points.size];
    share = new double[points.size];
    double all = 0;
    double gaps = 0;
    for (int at = 1, before = 0; at < points.size; at++) {
      while (before + 1 < at && points.slots[at] - points.slots[before + 1] >= 0.8 * wait) {
        before++;
      }
      partner[at] = before;
      share[at] =
          gap(at) > (long) Points.LONGEST_WAITS * wait
              ? 0
              : Math.min(1, (double) (points.slots[at] - points.slots[at - 1]) / wait);
      all += share[at];
      gaps += share[at] * gap(at);
    }
    pairs = all;
    meanGap = gaps / all;
    weight = share.clone();
    rest = Arrays.copyOf(points.readings, points.size);
    means = new double[points.size];
    for (int round = 0; pairs >= LEAST_PAIRS && round < ROUNDS; round++) {
      fitRest(points.times[points.size - 1] == History.NO_TIME ? dynamics.pattern() : fitPattern());
    }
  }

  SensorDynamics dynamics() {
    return dynamics.spread() > 0
            && Double.isFinite(
                dynamics.spread() * dynamics.spread() + dynamics.mean() + dynamics.keeps())
        ? dynamics
        : SensorDynamics.UNKNOWN;
  }

  /**
   * The surprise over the wait before each of some rising slots, scaled so that the squares add up
   * to 1. Between points the readings are joined by straight lines.
   */
  double[] surprises(long[] slots) {
    double[] scaled = new double[slots.length];
    if (dynamics().spread() == 0) {
      return scaled;
    }
    double[] now = joined(slots, 0);
    double[] before = joined(slots, wait);
    double kept = SensorDynamics.power(dynamics.keeps(), wait);
    Arrays.setAll(
        scaled,
        at ->
            Double.isNaN(now[at] + before[at])
                ? 0
                : Math.max(
                    -MOST_SURPRISE,
                    Math.min(MOST_SURPRISE, (now[at] - kept * before[at]) / dynamics.spread())));
    double length = Math.sqrt(Matrices.dot(scaled, scaled));
    Arrays.setAll(scaled, at -> length == 0 ? 0 : scaled[at] / length);
    return scaled;
  }

  private double[] joined(long[] slots, int back) {
    double[] distances = new double[slots.length];
    for (int index = 0, at = 1; index < slots.length; index++) {
      long slot = slots[index] - back;
      while (at + 1 < points.size && points.slots[at] < slot) {
        at++;
      }
      double along =
          (double) (slot - points.slots[at - 1]) / (points.slots[at] - points.slots[at - 1]);
      distances[index] =
          along < 0 || along > 1 || share[at] == 0
              ? Double.NaN
              : (1 - along) * (rest[at - 1] - means[at - 1]) + along * (rest[at] - means[at]);
    }
    return distances;
  }

  private double[] fitPattern() {
    var normal = new DMatrixRMaj(SensorDynamics.TERMS, SensorDynamics.TERMS);
    var right = new DMatrixRMaj(SensorDynamics.TERMS, 1);
    var terms = new DMatrixRMaj(SensorDynamics.TERMS, 1);
    double weights = 0;
    for (int at = 1; at < points.size; at++) {
      int from = partner[at];
      double kept = SensorDynamics.power(dynamics.keeps(), gap(at));
      double[] now = SensorDynamics.harmonics(points.times[at]);
      double[] before = SensorDynamics.harmonics(points.times[from]);
      for (int term = 0; term < SensorDynamics.TERMS; term++) {
        terms.data[term] = now[term] - kept * before[term];
      }
      VectorVectorMult_DDRM.rank1Update(weight[at], normal, terms, terms);
      CommonOps_DDRM.addEquals(
          right,
          weight[at]
              * (points.readings[at] - kept * points.readings[from] - (1 - kept) * means[from]),
          terms);
      weights += weight[at];
    }
    for (int term = 0; term < SensorDynamics.TERMS; term++) {
      int number = term / 2 + 1;
      normal.add(term, term, DOUBT * number * number * weights / pairs);
    }
    var pattern = new DMatrixRMaj(SensorDynamics.TERMS, 1);
    return CommonOps_DDRM.solveSPD(normal, right, pattern) ? pattern.data : dynamics.pattern();
  }

  /**
   * Takes whichever pace of the mean leaves the least error, and weighs the points by that error.
   */
  private void fitRest(double[] pattern) {
    double overall = 0;
    for (int at = 0; at < points.size; at++) {
      rest[at] =
          points.readings[at] - Matrices.dot(pattern, SensorDynamics.harmonics(points.times[at]));
      overall += share[at] * rest[at] / pairs;
    }
    double least = Double.POSITIVE_INFINITY;
    for (double follows : FOLLOWS) {
      double[] tried = new double[points.size];
      tried[0] = follows == 0 ? overall : rest[0];
      double across = 0;
      double squares = 0;
      for (int at = 1; at < points.size; at++) {
        tried[at] = tried[at - 1] + follows * share[at] * (rest[at] - tried[at - 1]);
        double was = rest[partner[at]] - tried[partner[at]];
        across += weight[at] * was * (rest[at] - tried[partner[at]]);
        squares += weight[at] * was * was;
      }
      double kept = squares > 0 ? Math.max(1e-3, Math.min(MOST_KEPT, across / squares)) : MOST_KEPT;
      double error = 0;
      for (int at = 1; at < points.size; at++) {
        error += share[at] * Math.abs(surpriseAt(at, tried, kept));
      }
      if (error < least) {
        least = error;
        means = tried;
        dynamics =
            new SensorDynamics(
                pattern,
                tried[points.size - 1],
                follows,
                StrictMath.pow(kept, 1 / meanGap),
                1.25 * error / pairs);
      }
    }
    double kept = StrictMath.pow(dynamics.keeps(), meanGap);
    for (int at = 1; dynamics.spread() > 0 && at < points.size; at++) {
      weight[at] =
          share[at]
              / Math.max(SMALL_SURPRISE, Math.abs(surpriseAt(at, means, kept)) / dynamics.spread());
    }
  }

  private double surpriseAt(int at, double[] mean, double kept) {
    return rest[at] - mean[partner[at]] - kept * (rest[partner[at]] - mean[partner[at]]);
  }

  private long gap(int at) {
    return points.slots[at] - points.slots[partner[at]];
  }
}
