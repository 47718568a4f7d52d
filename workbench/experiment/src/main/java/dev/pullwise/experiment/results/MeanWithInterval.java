package dev.pullwise.experiment.results;

import dev.pullwise.files.Text;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.descriptive.moment.Mean;
import org.hipparchus.stat.descriptive.moment.Variance;

/**
 * A mean over replications, and the half-width of its 95% Student interval, which is NaN for a
 * single one.
 */
public record MeanWithInterval(double mean, double ci95) {
  /** A figure that doesn't exist. */
  public static final MeanWithInterval NONE = new MeanWithInterval(Double.NaN, Double.NaN);

  private static final Map<Integer, Double> QUANTILES = new ConcurrentHashMap<>();

  static MeanWithInterval of(double[] samples) {
    if (samples.length == 1) {
      return new MeanWithInterval(samples[0], Double.NaN);
    }
    var variance = new Variance();
    var mean = new Mean();
    for (double sample : samples) {
      variance.increment(sample);
      mean.increment(sample);
    }
    double quantile =
        QUANTILES.computeIfAbsent(
            samples.length,
            count -> new TDistribution(count - 1.0).inverseCumulativeProbability(0.975));
    return new MeanWithInterval(
        mean.getResult(), quantile * Math.sqrt(variance.getResult()) / Math.sqrt(samples.length));
  }

  public MeanWithInterval times(double factor) {
    return new MeanWithInterval(mean * factor + 0.0, ci95 * Math.abs(factor));
  }

  /** Whether its interval lies above 0. Without an interval, whether the mean does. */
  public boolean isClearlyPositive() {
    return mean > (Double.isNaN(ci95) ? 0 : ci95);
  }

  public boolean isClearlyNegative() {
    return times(-1).isClearlyPositive();
  }

  /** The mean of the paired differences. */
  static MeanWithInterval difference(double[] ours, double[] theirs) {
    return of(
        IntStream.range(0, ours.length).mapToDouble(link -> ours[link] - theirs[link]).toArray());
  }

  /**
   * That difference in percent of their mean's size. The interval allows for that mean's own error.
   */
  static MeanWithInterval gainPercent(double[] ours, double[] theirs) {
    double base = of(theirs).mean();
    double gain = difference(ours, theirs).mean() / base;
    MeanWithInterval residual =
        difference(ours, Arrays.stream(theirs).map(sample -> sample * (1 + gain)).toArray());
    return new MeanWithInterval(
        100 * gain * Math.signum(base), 100 * residual.ci95() / Math.abs(base));
  }

  /** Such as "0.4385 ± 0.0021". */
  public String text() {
    return Text.figure(mean)
        + (Double.isFinite(ci95) ? " ± " + (ci95 < 5e-5 ? "0.0000" : Text.figure(ci95)) : "");
  }

  /** Such as "+10.2% ± 0.3". */
  public String percentText() {
    return !Double.isFinite(mean)
        ? "-"
        : Text.format("%+.1f%%", mean)
            + (Double.isFinite(ci95) ? Text.format(" ± %.1f", ci95) : "");
  }
}
