package dev.pullwise.model.plan;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Budget;
import dev.pullwise.model.Goe;
import dev.pullwise.model.Limits;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Source;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.internal.variables.Rewards;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.solver.AutoMaxAge;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.wait.WaitTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apiguardian.api.API;

/**
 * A sensor's long-run figures for every measure of its scenario, whether it is built in or not, and
 * with or without variables.
 */
@API(status = INTERNAL)
public record OwnFigures(SensorModel model) {
  /** Figures that differ by less than this share count as the same. */
  private static final double NEAR = 2e-3;

  /** Empty if the model can't follow the table. A measure that has no exact figure is left out. */
  public Map<NamedMeasure, Double> predict(WaitTable table, List<NamedMeasure> measures) {
    if (model.hasVariables()) {
      return model.link().needsWait() || table.retry() != null
          ? Map.of()
          : model.withVariables().predict(table.first(), measures, model.goeScores(), maxAge());
    }
    Map<NamedMeasure, Double> figures =
        new LinkedHashMap<>(model.predict(table, Measures.predictable(measures)));
    for (NamedMeasure measure : figures.isEmpty() ? List.<NamedMeasure>of() : others(measures)) {
      Rewards rewards = withTail(measure, table.first()).orElseGet(() -> capped(measure));
      figures.put(
          measure,
          LinkSolver.evaluator(
                      model.sensor().source().transitions(), model.link(), model.goeScores())
                  .apply(table, rewards.asScores())
                  .orElseThrow()
                  .goe()
              + 0.0);
    }
    return figures;
  }

  /**
   * The same for a rule that ignores what it holds, as {@link SensorModel#predictBlindBy}. None is
   * known with variables.
   */
  public Map<NamedMeasure, Double> predictBlind(
      Function<Problem, Optional<Prediction>> rule, List<NamedMeasure> measures) {
    if (model.hasVariables()) {
      return Map.of();
    }
    Map<NamedMeasure, Double> figures =
        new LinkedHashMap<>(model.predictBlindBy(rule, Measures.predictable(measures)));
    int ages = (int) Math.min(Limits.STATES, 1000 + 40 * figures.getOrDefault(Measure.AGE, 0.0));
    for (NamedMeasure measure : figures.isEmpty() ? List.<NamedMeasure>of() : others(measures)) {
      // The age alone doesn't say whether a slot had a pull.
      if (!FormulaMeasure.reads(measure, "pulled")) {
        model
            .means()
            .byAge(ages, measure)
            .flatMap(
                means ->
                    rule.apply(
                        new Problem(
                            Source.evenlySpaced(Transitions.uniform(1)),
                            model.link().meanLoss(),
                            new Goe((age, value) -> means[age - 1], ages, Scored.EVERY_SLOT),
                            new Budget(0, 0))))
            .ifPresent(plain -> figures.put(measure, plain.goe() + 0.0));
      }
    }
    return figures;
  }

  /** What a table spends per slot, given its query rate. */
  public double cost(WaitTable table, double queryRate) {
    return model.sensor().states().costsVary()
        ? model.withVariables().cost(table.first())
        : model.sensor().queryCost() * queryRate;
  }

  /**
   * Those of a table's figures that change if the age and the source go on past max_age, each with
   * what it comes to by {@link #longerAge}. It is infinite for a measure that has no finite mean.
   */
  public Map<NamedMeasure, Double> beyondMaxAge(
      WaitTable table, Map<NamedMeasure, Double> figures) {
    Map<NamedMeasure, Double> moved = new LinkedHashMap<>();
    if (model.hasVariables()) {
      moved.putAll(
          model
              .withVariables()
              .predict(
                  table.first(), List.copyOf(figures.keySet()), model.goeScores(), longerAge()));
      moved
          .entrySet()
          .removeIf(
              figure ->
                  Math.abs(figure.getValue() - figures.getOrDefault(figure.getKey(), 0.0))
                      <= NEAR * Math.abs(figure.getValue()) + 1e-7);
    } else {
      others(List.copyOf(figures.keySet())).stream()
          .filter(measure -> withTail(measure, table.first()).isEmpty())
          .forEach(measure -> moved.put(measure, Double.POSITIVE_INFINITY));
    }
    return moved;
  }

  /** The age up to which {@link #beyondMaxAge} looks. */
  public int longerAge() {
    return maxAge() + Math.min(maxAge() + 32, Limits.VARIABLE_STATES / model.goeScores().levels());
  }

  /** What a link solver maximizes, or a rehearsal. */
  Scores aimScores() {
    NamedMeasure aim = model.anyAim();
    Rewards rewards =
        model.hasVariables()
            ? model.withVariables().rewards(aim, model.goeScores(), maxAge())
            : withTail(aim, Table.of(1, model.sensor().source().levels(), (age, level) -> 1))
                .orElseGet(() -> capped(aim));
    return rewards.times(aim.direction()).asScores();
  }

  /**
   * As {@link SensorModel#autoMaxAge}, with variables. Each optimum is judged with the ages past
   * max_age too.
   */
  AutoMaxAge autoMaxAge(double rate) {
    int limit = Math.min(Limits.AUTO_MAX_AGE, Limits.VARIABLE_STATES / model.goeScores().levels());
    Map<Integer, SensorModel> tried = new HashMap<>();
    IntFunction<SensorModel> at =
        maxAge -> tried.computeIfAbsent(Math.min(maxAge, limit), model::withMaxAge);
    return AutoMaxAge.find(
        limit,
        limit,
        maxAge -> at.apply(maxAge).solver().laziest().rate() <= rate,
        maxAge -> {
          SensorModel one = at.apply(maxAge);
          tried.clear();
          Table table =
              one.solver().atRate(Math.max(rate, one.solver().laziest().rate())).table().first();
          return one.withVariables()
              .predict(
                  table, List.of(model.anyAim()), one.goeScores(), new OwnFigures(one).longerAge())
              .getOrDefault(model.anyAim(), Double.NaN);
        });
  }

  /**
   * The measures that the link solvers don't know. Behind a delay, the age doesn't say whether an
   * update has just arrived.
   */
  private List<NamedMeasure> others(List<NamedMeasure> measures) {
    return measures.stream()
        .filter(measure -> !(measure instanceof Measure))
        .filter(
            measure ->
                model.link().maxDelaySlots() == 0 || !FormulaMeasure.reads(measure, "delivered"))
        .toList();
  }

  /** A link that waits is followed so far past max_age that it has no tail. */
  private Optional<Rewards> withTail(NamedMeasure measure, Table table) {
    return model.link().needsWait()
        ? Optional.of(capped(measure))
        : model
            .means()
            .withTail(
                maxAge(),
                measure,
                level -> table.pullProbability(maxAge(), level),
                model.link().meanLoss());
  }

  private Rewards capped(NamedMeasure measure) {
    return model.means().upTo(LinkSolver.scoredAges(model.link(), maxAge()), measure);
  }

  private int maxAge() {
    return model.sensor().goe().maxAge();
  }
}
