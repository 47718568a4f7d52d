package dev.pullwise.model.learn;

import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.schedule.Knowledge;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns how fast the readings move, for the least error. It needs no levels, so readings may leave
 * any range.
 *
 * <p>Its index is the {@link DriftShape}'s, times the sensor's usual pace and three factors: for
 * the hours that have passed, for the place of the held reading among the others, and for how
 * lively the last few updates were.
 */
final class DriftLearner implements Learner {
  /**
   * The newest update's weight in the liveliness, which counts to this power since a few updates
   * prove little.
   */
  private static final double LIVELY = 0.5;

  private static final double TRUST = 0.75;

  /** Factors stay between these, which bounds how much is bet on any of them. */
  private static final double LEAST_FACTOR = 0.25;

  private static final double MOST_FACTOR = 6;

  /**
   * The updates over which the usual pace is a mean, and how many of them a fitted pace is worth.
   */
  private static final double USUAL_UPDATES = 1000;

  private static final double FITTED_UPDATES = 100;

  /** The same for an hour's factor, and for a place's. */
  private static final double FACTOR_UPDATES = 60;

  private static final double FIRST_HOUR_UPDATES = 20;
  private static final double FIRST_PLACE_UPDATES = 12;

  /** A long gap stands for more of the time than a short one, up to so many periods. */
  private static final double LONGEST_SPAN = 3;

  /** Running means of the pace against the usual, one for each hour or place. */
  private static final class Factors {
    private final double[] means;
    private final double[] updates;

    Factors(double[] first, double worth) {
      means = first;
      updates = new double[first.length];
      Arrays.fill(updates, worth);
    }

    double at(int cell) {
      return bounded(means[cell]);
    }

    void learn(int cell, double pace, double span) {
      updates[cell] = Math.min(FACTOR_UPDATES, updates[cell] + span);
      means[cell] += (pace - means[cell]) * span / updates[cell];
    }
  }

  private final DriftShape shape;
  private final Factors hours;
  private final Factors places;
  private double usual;
  private double updates;
  private double lively = 1;
  private double mean;
  private double deviation;
  private int place = DriftShape.PLACES / 2;

  /** Null unless errors count against the range. */
  private final @Nullable UsualRange range;

  /**
   * The usual pace in the unit that counts, and the same with the factors that only an update
   * changes.
   */
  private double usualScale;

  private double scale;

  /** Since the last update: the slots, the sum of their hours' factors, and a bit for each hour. */
  private int slots;

  private double hourSum;
  private int hoursPassed;

  DriftLearner(DriftShape shape) {
    this.shape = shape;
    range = shape.prior.relative() ? new UsualRange() : null;
    hours =
        new Factors(
            IntStream.range(0, Drift.HOURS)
                .mapToDouble(hour -> shape.byHour.isEmpty() ? 1 : shape.byHour.get(hour))
                .toArray(),
            FIRST_HOUR_UPDATES);
    places = new Factors(shape.byPlace.clone(), FIRST_PLACE_UPDATES);
    usual = shape.fitted ? 1 : 0;
    updates = shape.fitted ? FITTED_UPDATES : 0;
    mean = shape.mean;
    deviation = shape.deviation;
    usualScale = usual;
    scale = usual;
  }

  @Override
  public void pass(int hour) {
    slots++;
    hourSum += hours.at(hour);
    hoursPassed |= 1 << hour;
  }

  @Override
  public void hear(
      int gapSlots, int levelBefore, int level, double readingBefore, double reading, int hour) {
    if (range == null) {
      learn(gapSlots, readingBefore, reading, hour);
    } else {
      range.add(reading);
      learn(gapSlots, range.tamed(readingBefore), range.tamed(reading), hour);
    }
  }

  private void learn(int gapSlots, double readingBefore, double reading, int hour) {
    if (slots == 0 && hour != Knowledge.NO_HOUR) {
      pass(hour);
    }
    int gap = Math.min(gapSlots, shape.change.length - 1);
    double error = Math.abs(shape.prior.truth().errorOf(reading, readingBefore));
    if (error < 1e100) {
      double span = Math.min(LONGEST_SPAN, (double) gap / shape.period);
      mean = deviation == 0 ? readingBefore : mean;
      learnPace(error / shape.change[gap], span);
      mean += (reading - mean) * span / updates;
      deviation += (Math.abs(reading - mean) - deviation) * span / updates;
      place = DriftShape.placeOf(reading, mean, deviation);
      double width = range == null ? 0 : range.width();
      // A wild reading among the first few has left its mark on the mean.
      usual = width > 0 ? Math.min(usual, width / shape.change[shape.period]) : usual;
      usualScale = width > 0 ? usual / width : usual;
      scale = usualScale * places.at(place) * StrictMath.pow(bounded(lively), TRUST);
    }
    slots = 0;
    hourSum = 0;
    hoursPassed = 0;
  }

  @Override
  public double index(int age, int level, double loss) {
    return shape.index[Math.min(age, shape.index.length - 1)] * hourFactor() * scale;
  }

  @Override
  public double usualPrice() {
    return shape.index[shape.period] * usualScale;
  }

  private void learnPace(double pace, double span) {
    updates = Math.min(USUAL_UPDATES, updates + span);
    usual += (pace - usual) * span / updates;
    if (usual > 0) {
      double beyondHours = pace / usual / hourFactor();
      lively += (Math.min(3 * MOST_FACTOR, beyondHours / places.at(place)) - lively) * LIVELY;
      places.learn(place, beyondHours, span);
      for (int left = hoursPassed; left != 0; left &= left - 1) {
        int hour = Integer.numberOfTrailingZeros(left);
        hours.learn(hour, beyondHours * hours.at(hour), span / Integer.bitCount(hoursPassed));
      }
    }
  }

  private double hourFactor() {
    return slots == 0 ? 1 : hourSum / slots;
  }

  private static double bounded(double factor) {
    return Math.min(MOST_FACTOR, LEAST_FACTOR + (1 - LEAST_FACTOR) * factor);
  }
}
