package dev.pullwise.model.learn;

import static java.util.Objects.requireNonNull;

import dev.pullwise.model.estimate.Drift;
import java.util.Arrays;
import java.util.List;

/**
 * Learns how fast the readings move, for the least error. It needs no levels, so readings may leave
 * any range.
 *
 * <p>The index at age a is what waiting one more slot would cost over a whole cycle, a c(a + 1) -
 * (c(1) + ... + c(a)), with c the mean error by age. It is scaled by the sensor's usual pace, by
 * the hour of day, and by how lively the last few updates were.
 */
final class DriftLearner implements Learner {
  static double P(String name, double usual) {
    return Double.parseDouble(System.getProperty(name, "" + usual));
  }

  /** The newest update's weight in the liveliness. */
  private static final double LIVELY = P("lively", 0.3);

  /** No factor falls under this, so that a quiet sensor is not forgotten. */
  private static final double FLOOR = P("floor", 0.15);

  /** The updates over which the usual pace is a mean, and the visits over which an hour's is. */
  private static final double USUAL_UPDATES = P("usual", 300);

  private static final double HOUR_UPDATES = P("hours", 30);

  /** How many updates a fitted pace is worth, and a fitted hour. */
  private static final double PRIOR_UPDATES = P("prior", 20);

  private static final double PRIOR_HOUR_UPDATES = P("priorh", 10);
  private static final double NONE_HOUR = P("noneh", 5);
  private static final double POWER = P("power", 1);
  private static final double LAST = P("last", 0);

  /** What all copies of a sensor share. */
  static final class Shape {
    private final Prior prior;
    private final boolean fitted;
    private final List<Double> byHour;
    private final double[] change;
    private final double[] index;
    private final int period;

    Shape(Prior prior, double rate) {
      this.prior = prior;
      Drift given = prior.drift();
      fitted = given != null && given.errors().get(0) > 0;
      Drift drift = fitted ? requireNonNull(given) : Drift.UNKNOWN;
      byHour = drift.byHour();
      int maxAge = prior.scores().maxAge();
      change = drift.curve(maxAge);
      index = new double[maxAge + 1];
      for (int age = 1; age <= maxAge; age++) {
        index[age] = index[age - 1] + age * (change[age] - change[age - 1]);
      }
      period = (int) Math.max(1, Math.min(maxAge, Math.round(1 / rate)));
    }
  }

  private final Shape shape;
  private final double[] hourly = new double[Drift.HOURS];
  private final double[] hourUpdates = new double[Drift.HOURS];
  private double usual;
  private double updates;
  private double lively;
  private double last;
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;
  private double unit = 1;

  DriftLearner(Shape shape) {
    this.shape = shape;
    usual = shape.fitted ? 1 : 0;
    lively = usual;
    updates = shape.fitted ? PRIOR_UPDATES : 0;
    Arrays.setAll(hourly, hour -> shape.byHour.isEmpty() ? 1 : shape.byHour.get(hour));
    Arrays.fill(hourUpdates, shape.byHour.isEmpty() ? NONE_HOUR : PRIOR_HOUR_UPDATES);
  }

  @Override
  public void hear(
      int gapSlots, int levelBefore, int level, double readingBefore, double reading, int hour) {
    int gap = Math.min(gapSlots, shape.change.length - 1);
    double error = Math.abs(shape.prior.truth().errorOf(reading, readingBefore));
    if (!(error < 1e100)) {
      return;
    }
    double pace = error / shape.change[gap];
    // A long gap stands for more of the time than a short one.
    double span = Math.min(3, (double) gap / shape.period);
    updates = Math.min(USUAL_UPDATES, updates + span);
    usual += (pace - usual) * span / updates;
    lively += (pace / hourFactor(hour) - lively) * Math.max(LIVELY, span / updates);
    last = pace / hourFactor(hour);
    if (hour >= 0 && usual > 0) {
      hourUpdates[hour] = Math.min(HOUR_UPDATES, hourUpdates[hour] + span);
      hourly[hour] += (pace / usual - hourly[hour]) * span / hourUpdates[hour];
    }
    if (shape.prior.relative()) {
      lowest = Math.min(lowest, Math.min(reading, readingBefore));
      highest = Math.max(highest, Math.max(reading, readingBefore));
      unit = highest > lowest ? highest - lowest : 1;
    }
  }

  @Override
  public double index(int age, int level, int hour, double loss) {
    double now = Math.max(0, lively + LAST * (last - lively));
    double f = (FLOOR + (1 - FLOOR) * now / usual);
    return shape.index[Math.min(age, shape.index.length - 1)]
        * hourFactor(hour)
        * (POWER == 1 ? f : Math.pow(f, POWER))
        * usual
        / unit;
  }

  @Override
  public double usualPrice() {
    return shape.index[shape.period] * usual / unit;
  }

  private double hourFactor(int hour) {
    return hour < 0 ? 1 : FLOOR + (1 - FLOOR) * hourly[hour];
  }
}
