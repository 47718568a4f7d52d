package dev.pullwise.model;

/**
 * How a slot is scored.
 *
 * @param maxAge the most staleness accepted: a solved table always pulls there, and the formula
 *     sees no greater age
 */
public record Goe(Formula formula, int maxAge, Scored scored) {
  public Goe {
    if (maxAge < 1) {
      throw new ModelException("goe.max_age", "goe.max_age is " + maxAge + ". Write 1 or more.");
    }
  }
}
