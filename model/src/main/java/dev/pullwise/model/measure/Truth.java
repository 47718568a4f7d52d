package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Signal;
import dev.pullwise.model.algebra.Expression;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * How what is held of one sensor is set against its source.
 *
 * @param readings a typical reading for each level, in the sensor's own units
 * @param error null for the absolute difference
 * @param signal of an angle, the error sees the held reading the short way round from the truth
 */
public record Truth(
    List<Double> readings,
    @Nullable Expression error,
    @Nullable Alarm alarm,
    @API(status = INTERNAL) Signal signal) {
  public static final String USUAL_ERROR = "abs(truth - held)";

  /** A threshold on the readings, and how many false alarms one unseen alarm is worth. */
  public record Alarm(boolean above, double threshold, double missWeight) {
    public boolean isPassedBy(double reading) {
      return above ? reading > threshold : reading < threshold;
    }
  }

  public Truth {
    readings = List.copyOf(readings);
  }

  /** For a level. */
  public Truth(List<Double> readings, @Nullable Expression error, @Nullable Alarm alarm) {
    this(readings, error, alarm, Signal.LEVEL);
  }

  @API(status = INTERNAL)
  public Truth withSignal(Signal other) {
    return new Truth(readings, error, alarm, other);
  }

  /** Reads arithmetic on {@code truth} and {@code held}. */
  public static Truth of(List<Double> readings, String error, @Nullable Alarm alarm) {
    if (error.equals(USUAL_ERROR)) {
      return new Truth(readings, null, alarm);
    }
    Expression parsed =
        Expression.of("truth.error", error, List.of("truth", "held"), "(truth - held)^2");
    for (double truth : readings) {
      for (double held : readings) {
        if (!(Math.abs(parsed.at(truth, held)) < 1e100)) {
          throw new ModelException(
              "truth.error",
              "truth.error gives "
                  + parsed.at(truth, held)
                  + " where truth is "
                  + truth
                  + " and held is "
                  + held
                  + ". Change it so that it is finite (within 1e100) for all readings.");
        }
      }
    }
    return new Truth(readings, parsed, alarm);
  }

  public String errorText() {
    return error == null ? USUAL_ERROR : error.text();
  }

  public double errorOf(double truth, double held) {
    return error == null
        ? signal.distance(truth, held)
        : error.at(truth, signal.beside(truth, held));
  }

  /**
   * Defines each measure, for one slot.
   *
   * @param wrongSlots the slots in a row, this one included, in which the levels have differed
   */
  public double score(Measure measure, int wrongSlots, double truth, double held) {
    return switch (measure) {
      case ERROR -> errorOf(truth, held);
      case WRONG -> Math.min(1, wrongSlots);
      case AOII -> wrongSlots;
      case UNSEEN_ALARM -> alarms(truth) && !alarms(held) ? 1 : 0;
      case FALSE_ALARM -> alarms(held) && !alarms(truth) ? 1 : 0;
      case ALARM ->
          alarm == null || alarms(truth) == alarms(held)
              ? 0
              : alarms(truth) ? alarm.missWeight() : 1;
      case GOE, NGOE, AGE, QUERY_RATE ->
          throw new IllegalArgumentException(measure + " needs no truth.");
    };
  }

  /** The score of every pair of levels, at {@code [held][truth]}, in a spell's first slot. */
  double[][] scores(Measure measure) {
    double[][] scores = new double[readings.size()][readings.size()];
    for (int held = 0; held < scores.length; held++) {
      for (int truth = 0; truth < scores.length; truth++) {
        scores[held][truth] =
            score(measure, held == truth ? 0 : 1, readings.get(truth), readings.get(held));
      }
    }
    return scores;
  }

  boolean alarms(double reading) {
    return alarm != null && alarm.isPassedBy(reading);
  }
}
