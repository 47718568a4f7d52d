package dev.pullwise.model.estimate;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.measure.TruthLaw;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * How fast a sensor's readings move, without any model of where to.
 *
 * @param errors the mean error of a reading 1, 2, 4, 8 and so on slots after it was taken
 * @param byHour the pace of change in each hour of the day, with a mean of 1; empty if unknown
 */
public record Drift(List<Double> errors, List<Double> byHour) {
  public static final int HOURS = 24;

  /**
   * Error that grows as this power of the time is a little steadier than a random walk's, as most
   * sensors' is.
   */
  private static final double USUAL_GROWTH = 0.6;

  private static final double LEAST_GROWTH = 0.1;

  /** How far a table for the least error goes by the drift, and not by the chain of levels. */
  private static final double BLEND = 0.4;

  private static final int DOUBLINGS = 8;
  private static final int MOST_PAIRS = 200_000;

  /** Says nothing of the scale. */
  public static final Drift UNKNOWN = new Drift(List.of(1.0), List.of());

  public Drift {
    errors = List.copyOf(errors);
    byHour = List.copyOf(byHour);
    if (errors.isEmpty()
        || !(byHour.isEmpty() || byHour.size() == HOURS)
        || Stream.concat(errors.stream(), byHour.stream())
            .anyMatch(number -> !(number >= 0 && number < 1e100))) {
      throw new ModelException(
          "source.drift",
          "source.drift needs errors of 0 or more, and a factor for each of the 24 hours or for"
              + " none. Let pullwise fit write it.");
    }
  }

  /** Counts over the first slots of a log. An hour under 0 is unknown. */
  public static Drift counted(
      int slots, IntToDoubleFunction readings, IntUnaryOperator hours, Truth truth) {
    int stride = slots / MOST_PAIRS + 1;
    List<Double> errors = new ArrayList<>();
    double[] sums = new double[HOURS];
    double[] counts = new double[HOURS];
    for (int lag = 1;
        errors.isEmpty() || (errors.size() < DOUBLINGS && 4 * lag < slots);
        lag *= 2) {
      var seen = new DoubleSummaryStatistics();
      for (int slot = lag; slot < slots; slot += stride) {
        double error =
            Math.abs(
                truth.errorOf(readings.applyAsDouble(slot), readings.applyAsDouble(slot - lag)));
        seen.accept(error);
        int hour = hours.applyAsInt(slot - lag / 2);
        if (hour >= 0 && lag <= 2) {
          sums[hour] += error;
          counts[hour]++;
        }
      }
      errors.add(seen.getAverage());
    }
    double mean = Arrays.stream(sums).sum() / Arrays.stream(counts).sum();
    // An hour that the log hardly covers leans toward the mean.
    return new Drift(
        errors,
        mean > 0
            ? IntStream.range(0, HOURS)
                .mapToObj(hour -> (sums[hour] / mean + 10) / (counts[hour] + 10))
                .toList()
            : List.of());
  }

  /** What a Markov source's drift is in the long run. */
  public static Drift of(Transitions transitions, Truth truth) {
    var law = new TruthLaw(transitions, truth);
    double[] stationary = transitions.stationary();
    return new Drift(
        IntStream.range(0, DOUBLINGS)
            .mapToObj(
                doubling -> Math.abs(law.mean(Measure.ERROR, (1 << doubling) + 1, stationary)))
            .toList(),
        List.of());
  }

  /**
   * The mean error after each number of slots from 0 on. It never stops growing, so that every
   * sensor's turn comes.
   */
  public double[] curve(int slots) {
    double[] curve = new double[slots + 1];
    curve[1] = errors.get(0);
    for (int after = 2; after <= slots; after++) {
      int doubling = 31 - Integer.numberOfLeadingZeros(after - 1);
      double growth =
          doubling + 1 < errors.size()
              ? StrictMath.log(errors.get(doubling + 1) / errors.get(doubling)) / StrictMath.log(2)
              : errors.size() == 1 ? USUAL_GROWTH : LEAST_GROWTH;
      curve[after] =
          curve[after - 1]
              * StrictMath.pow(
                  after / (after - 1.0),
                  growth > LEAST_GROWTH ? Math.min(2, growth) : LEAST_GROWTH);
    }
    return curve;
  }

  /**
   * Mixes this drift into the errors that a chain of levels expects, at each age and level. Both
   * come as scores, and so are negative.
   */
  public Scores blendedInto(Scores expected, Truth truth) {
    return blendedInto(expected, truth, Double.POSITIVE_INFINITY);
  }

  /**
   * The same, but after {@code trustedSlots} no level counts as calmer than the readings are on the
   * whole. They may have left the fitted range, where the chain says nothing of them.
   */
  @API(status = INTERNAL)
  public Scores blendedInto(Scores expected, Truth truth, double trustedSlots) {
    int levels = expected.levels();
    double[] moved = curve(expected.maxAge());
    double[] scores = expected.held();
    for (int state = 0; state < scores.length; state++) {
      double held = truth.readings().get(state % levels);
      int after = state / levels;
      double error = truth.errorOf(held + moved[after], held);
      if (Double.isFinite(error)) {
        scores[state] += BLEND * (-error - scores[state]);
        scores[state] = after >= trustedSlots ? Math.min(scores[state], -error) : scores[state];
      }
    }
    return new Scores(scores, levels, Scored.EVERY_SLOT, 0);
  }

  /**
   * The part of the error at each age that a pushing sensor's levels don't show, as negative
   * scores.
   */
  public double[] withinLevel(int ages, Truth truth) {
    double held = truth.readings().get(truth.readings().size() / 2);
    return Arrays.stream(curve(ages))
        .map(moved -> -BLEND * truth.errorOf(held + moved, held))
        .map(score -> Double.isFinite(score) ? score : 0)
        .toArray();
  }
}
