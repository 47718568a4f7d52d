package dev.pullwise.model;

/** Exact long-run means per slot. The age is not capped at max_age. */
public record Prediction(double goe, double ngoe, double age, double queryRate) {
  public double of(Objective objective) {
    return objective == Objective.GOE ? goe : ngoe;
  }
}
