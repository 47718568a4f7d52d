package dev.pullwise.model.plan;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.estimate.LinkModels;
import dev.pullwise.model.internal.variables.MeanScores;
import dev.pullwise.model.internal.variables.Rewards;
import dev.pullwise.model.internal.variables.StateGoe;
import dev.pullwise.model.internal.variables.VariableChain;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.TruthLaw;
import dev.pullwise.model.solver.LinkSolver;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The solver and the long-run figures of a sensor that has variables. Its tables have a column for
 * each state and level.
 */
record VariableModel(Sensor sensor, MeanScores means) {
  /** Refuses more states than the limit. */
  VariableModel {
    long columns = (long) sensor.states().size() * sensor.source().levels();
    if (columns * sensor.goe().maxAge() > Limits.VARIABLE_STATES) {
      throw new ModelException(
          "goe.max_age",
          "goe.max_age is "
              + sensor.goe().maxAge()
              + ", but states times levels times max_age is limited to "
              + Limits.VARIABLE_STATES
              + ". With "
              + sensor.states().size()
              + " states of the variables and "
              + sensor.source().levels()
              + " levels, write "
              + Limits.VARIABLE_STATES / columns
              + " or less.");
    }
  }

  Scores goeScores() {
    int levels = sensor.source().levels();
    return new Scores(
        ((StateGoe) sensor.goe().formula()).held(sensor.goe().maxAge(), sensor.source().values()),
        columns(),
        sensor.goe().scored(),
        column -> costIn(column / levels));
  }

  LinkSolver solver(NamedMeasure aim, Scores goe) {
    if (aim == Measure.NGOE && Arrays.stream(goe.held()).anyMatch(score -> score > 200)) {
      throw new ModelException(
          "policy.maximize",
          "policy.maximize is ngoe, but in some state the formula exceeds 200, where exp(goe) is"
              + " too large to add up. Scale the formula down, or maximize goe.");
    }
    int maxAge = sensor.goe().maxAge();
    return LinkSolver.withVariables(
        chain(maxAge),
        sensor.source().levels(),
        rewards(aim, goe, maxAge).times(aim.direction()),
        state -> sensor.queryCost() == 0 ? 1 : costIn(state) / sensor.queryCost());
  }

  /**
   * A table's long-run means, if the age and the source stayed as they are at the last of so many
   * ages.
   */
  Map<NamedMeasure, Double> predict(
      Table table, List<NamedMeasure> measures, Scores goe, int ages) {
    VariableChain chain = chain(ages);
    double[] cells = table.cells();
    Map<NamedMeasure, Double> figures = new LinkedHashMap<>();
    for (NamedMeasure measure : measures) {
      // Adding 0 turns a negative zero into a plain one.
      figures.put(measure, chain.mean(cells, rewards(measure, goe, ages)) + 0.0);
    }
    return figures;
  }

  /** What a table spends per slot. */
  double cost(Table table) {
    int levels = sensor.source().levels();
    return chain(sensor.goe().maxAge())
        .mean(table.cells(), Rewards.perPull(columns(), column -> costIn(column / levels)));
  }

  Rewards rewards(NamedMeasure measure, Scores goe, int ages) {
    if (measure == Measure.GOE || measure == Measure.NGOE) {
      return Rewards.of(goe.maxAge(), columns(), measure == Measure.GOE ? goe::goe : goe::ngoe);
    }
    if (measure == Measure.AOII) {
      var law = new TruthLaw(sensor.source().transitions(), sensor.truth());
      return Rewards.of(
          ages,
          columns(),
          (age, column, queries) -> law.at(Measure.AOII, age, column % sensor.source().levels()));
    }
    return means.upTo(measure == Measure.QUERY_RATE ? 1 : ages, measure);
  }

  private VariableChain chain(int ages) {
    return new VariableChain(
        sensor.states(),
        sensor.source().transitions(),
        state ->
            LinkModels.eitherLost(
                sensor.states().loss(state, sensor.loss().mean()), sensor.queryLoss()),
        ages);
  }

  private double costIn(int state) {
    return sensor.states().cost(state, sensor.queryCost());
  }

  private int columns() {
    return sensor.states().size() * sensor.source().levels();
  }
}
