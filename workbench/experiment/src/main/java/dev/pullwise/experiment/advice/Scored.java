package dev.pullwise.experiment.advice;

/**
 * How one choice did at one budget.
 *
 * @param error the aim's score
 * @param changePercent from the timer's, with an interval from the paired differences
 * @param messagesPerDay those that were paid for; NaN for a log without times
 * @param errorP95 what the error stayed within for 95% of the time, whatever the aim
 */
public record Scored(
    Choice choice,
    double error,
    double ci95,
    double changePercent,
    double changeCi95,
    double messagesPerDay,
    double messagesPerSlot,
    double errorP95,
    double errorWorst) {
  /** A gain under this share is not worth a change. */
  static final double WORTHWHILE = 0.03;

  /** The intervals are taken as if the runs were independent, which is the safe side. */
  boolean clearlyBeats(Scored other) {
    return other.error - error
        > Math.max(WORTHWHILE * other.error, Double.isNaN(ci95) ? 0 : Math.hypot(ci95, other.ci95));
  }
}
