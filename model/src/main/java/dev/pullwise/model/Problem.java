package dev.pullwise.model;

/** One link as the solvers see it: a Markov source behind independent loss, with no delay. */
public record Problem(Source source, double loss, Goe goe, Budget budget) {
  public Problem {
    ModelException.checkProbability("channel.loss", loss);
    if ((long) source.levels() * goe.maxAge() > Limits.STATES) {
      throw new ModelException(
          "goe.max_age",
          "goe.max_age is "
              + goe.maxAge()
              + ", but levels times max_age is limited to "
              + Limits.STATES
              + ". With "
              + source.levels()
              + " levels, write "
              + Limits.STATES / source.levels()
              + " or less.");
    }
  }

  public Problem withMaxAge(int maxAge) {
    return new Problem(source, loss, new Goe(goe.formula(), maxAge, goe.scored()), budget);
  }

  /** Evaluates the formula in every state, and refuses it if any result is not finite. */
  public Scores scores() {
    int levels = source.levels();
    double[] held = new double[goe.maxAge() * levels];
    for (int state = 0; state < held.length; state++) {
      int age = state / levels + 1;
      double value = source.values().get(state % levels);
      held[state] = goe.formula().at(age, value);
      // Sums of squares over a long run have to stay finite too.
      if (!(Math.abs(held[state]) < 1e100)) {
        throw new ModelException(
            "goe.formula",
            "goe.formula gives "
                + held[state]
                + " at age "
                + age
                + " and value "
                + value
                + ". Change it so that it is finite (within 1e100) at every value and every age up"
                + " to max_age.");
      }
    }
    return new Scores(held, levels, goe.scored(), budget.queryCost());
  }
}
