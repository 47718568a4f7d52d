package dev.pullwise.report.text;

import dev.pullwise.experiment.results.Estimate;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.model.Prediction;

/** The four means that every run measures. */
public enum Measure {
  GOE("GoE"),
  NGOE("NGoE"),
  AGE("Age (slots)"),
  QUERY_RATE("Query rate");

  public final String label;

  Measure(String label) {
    this.label = label;
  }

  public Estimate measured(RunResult result) {
    RunResult.Measured means = result.measured();
    return switch (this) {
      case GOE -> means.goe();
      case NGOE -> means.ngoe();
      case AGE -> means.age();
      case QUERY_RATE -> means.queryRate();
    };
  }

  /** NaN where no exact figure exists. */
  public double predicted(RunResult result) {
    Prediction exact = result.predicted();
    return exact == null
        ? Double.NaN
        : switch (this) {
          case GOE -> exact.goe();
          case NGOE -> exact.ngoe();
          case AGE -> exact.age();
          case QUERY_RATE -> exact.queryRate();
        };
  }
}
