package dev.pullwise.experiment.results;

import dev.pullwise.files.Text;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.descriptive.StreamingStatistics;

/**
 * A mean over replications, and the half-width of its 95% Student interval, which is NaN for a
 * single one.
 */
public record Estimate(double mean, double ci95) {
  static Estimate of(double[] samples) {
    var statistics = new StreamingStatistics();
    Arrays.stream(samples).forEach(statistics::addValue);
    if (samples.length == 1) {
      return new Estimate(samples[0], Double.NaN);
    }
    double quantile = new TDistribution(samples.length - 1.0).inverseCumulativeProbability(0.975);
    return new Estimate(
        statistics.getMean(),
        quantile * statistics.getStandardDeviation() / Math.sqrt(samples.length));
  }

  /** The mean of the paired differences. */
  static Estimate difference(double[] ours, double[] theirs) {
    return of(
        IntStream.range(0, ours.length).mapToDouble(link -> ours[link] - theirs[link]).toArray());
  }

  /**
   * That difference in percent of their mean's size. The interval allows for that mean's own error.
   */
  static Estimate gainPercent(double[] ours, double[] theirs) {
    double base = of(theirs).mean();
    double gain = difference(ours, theirs).mean() / base;
    Estimate residual =
        difference(ours, Arrays.stream(theirs).map(sample -> sample * (1 + gain)).toArray());
    return new Estimate(100 * gain * Math.signum(base), 100 * residual.ci95() / Math.abs(base));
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
