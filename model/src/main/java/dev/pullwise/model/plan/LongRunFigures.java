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
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * A sensor's long-run figures for every measure of its scenario, whether it is built in or not, and
 * with or without variables.
 */
@API(status = INTERNAL)
public record LongRunFigures(SensorModel model) {
  /**
   * The share by which the aim or the query rate may depend on the ages past max_age, before a user
   * should know.
   */
  private static final double NEAR = 2e-3;

  /** The same for the other figures, whose predictions follow those ages. */
  private static final double ROUGHLY = 0.05;

  /**
   * The pulls before a battery is empty for good still leave a rate, since a chain restarts once in
   * a billion slots.
   */
  private static final double NO_RATE = 1e-5;

  /** Empty if the model can't follow the table. A measure that has no exact figure is left out. */
  public Map<NamedMeasure, Double> predict(WaitTable table, List<NamedMeasure> measures) {
    if (model.hasVariables()) {
      return model.link().needsWait() || table.retry() != null
          ? Map.of()
          : withVariables(table.first(), measures, this::isSolvedFor);
    }
    Map<NamedMeasure, Double> figures =
        new LinkedHashMap<>(builtIn(table, Measures.predictable(measures)));
    for (NamedMeasure measure : figures.isEmpty() ? List.<NamedMeasure>of() : others(measures)) {
      Rewards rewards = withTail(measure, table.first()).orElseGet(() -> capped(measure));
      figures.put(measure, evaluator().apply(table, rewards.asScores()).orElseThrow().goe() + 0.0);
    }
    return figures;
  }

  /**
   * The same for a rule that ignores what it holds, behind independent loss without delay. Empty
   * with variables.
   */
  public Map<NamedMeasure, Double> predictBlind(
      Function<Problem, Optional<Prediction>> rule, List<NamedMeasure> measures) {
    if (model.hasVariables()) {
      return Map.of();
    }
    Map<NamedMeasure, Double> figures =
        new LinkedHashMap<>(builtInBlind(rule, Measures.predictable(measures)));
    int ages = agesToSum(figures.getOrDefault(Measure.AGE, 0.0));
    for (NamedMeasure measure : figures.isEmpty() ? List.<NamedMeasure>of() : others(measures)) {
      // The age alone doesn't say whether a slot had a pull.
      if (!FormulaMeasure.reads(measure, "pulled")) {
        model
            .means()
            .byAge(ages, measure)
            .flatMap(means -> blindMean(rule, ages, age -> means[age - 1]))
            .ifPresent(mean -> figures.put(measure, mean));
      }
    }
    return figures;
  }

  /**
   * Whether {@code only_if} ends up 0 for good under this table, which pulls wherever it may from
   * some age on.
   */
  public boolean stopsForGood(Table table) {
    return model.hasVariables()
        && withVariables(table, List.of(Measure.QUERY_RATE), measure -> true)
                .getOrDefault(Measure.QUERY_RATE, 0.0)
            < NO_RATE;
  }

  /** What a table spends per slot, given its query rate. */
  public double cost(WaitTable table, double queryRate) {
    return model.sensor().states().costsVary()
        ? model.withVariables().cost(table.first())
        : model.sensor().queryCost() * queryRate;
  }

  /**
   * A figure with the age and the source taken as they are at max_age, and with them followed up to
   * {@link #longerAge}. The second is infinite for a measure that has no finite mean.
   */
  public record MaxAgeEffect(NamedMeasure measure, double atMaxAge, double longer) {}

  /**
   * The one of a table's predicted figures that depends too much on where the ages end, if any
   * does. The aim comes first.
   */
  public Optional<MaxAgeEffect> maxAgeEffect(WaitTable table, Map<NamedMeasure, Double> figures) {
    List<NamedMeasure> measures =
        figures.keySet().stream()
            .sorted(Comparator.comparing(measure -> !measure.equals(model.anyAim())))
            .toList();
    if (!model.hasVariables()) {
      return others(measures).stream()
          .filter(measure -> withTail(measure, table.first()).isEmpty())
          .findFirst()
          .map(
              measure ->
                  new MaxAgeEffect(
                      measure, figures.getOrDefault(measure, 0.0), Double.POSITIVE_INFINITY));
    }
    // NGoE moves with GoE.
    List<NamedMeasure> checked =
        measures.stream()
            .filter(measure -> measure != Measure.NGOE || isSolvedFor(measure))
            .toList();
    Map<NamedMeasure, Double> otherWay =
        withVariables(table.first(), checked, measure -> !isSolvedFor(measure));
    return checked.stream()
        .map(
            measure ->
                new MaxAgeEffect(
                    measure,
                    (isSolvedFor(measure) ? figures : otherWay).getOrDefault(measure, 0.0),
                    (isSolvedFor(measure) ? otherWay : figures).getOrDefault(measure, 0.0)))
        .filter(
            effect ->
                Math.abs(effect.longer() - effect.atMaxAge())
                    > (isSolvedFor(effect.measure()) ? NEAR : ROUGHLY) * Math.abs(effect.longer())
                        + 1e-7)
        .findFirst();
  }

  /** The age up to which a link with variables is followed past max_age. */
  public int longerAge() {
    return maxAge() + Math.min(maxAge() + 32, Limits.VARIABLE_STATES / model.goeScores().levels());
  }

  /** The part of {@link #predict} that the link solvers work out. */
  Map<Measure, Double> builtIn(WaitTable table, List<Measure> measures) {
    var evaluator = evaluator();
    Optional<Prediction> plain = evaluator.apply(table, model.goeScores());
    if (plain.isEmpty()) {
      return Map.of();
    }
    Map<Measure, Double> figures = SensorModel.named(plain.get());
    for (Measure measure : measures) {
      // A delayed update can be wrong as it arrives. A spell of AoII then outlasts the delivery,
      // which its expected value by age leaves out.
      if (measure.needsTruth() && (measure != Measure.AOII || model.link().maxDelaySlots() == 0)) {
        Scores scores =
            model.truthScores(measure, level -> table.first().pullProbability(maxAge(), level));
        // Adding 0 turns a negative zero into a plain one.
        figures.put(measure, -evaluator.apply(table, scores).orElseThrow().goe() + 0.0);
      }
    }
    return figures;
  }

  /** The same part of {@link #predictBlind}. */
  Map<Measure, Double> builtInBlind(
      Function<Problem, Optional<Prediction>> rule, List<Measure> measures) {
    // The level held has the stationary law at every age.
    double[] stationary = model.sensor().source().transitions().stationary();
    Optional<Prediction> plain = rule.apply(model.sensor().problem(0));
    if (plain.isEmpty()) {
      return Map.of();
    }
    Map<Measure, Double> figures = SensorModel.named(plain.get());
    int ages = agesToSum(plain.get().age());
    for (Measure measure : measures) {
      if (measure.needsTruth()) {
        figures.put(
            measure,
            blindMean(rule, ages, age -> model.law().mean(measure, age, stationary)).orElseThrow());
      }
    }
    return figures;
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
   * As {@link SensorModel#autoMaxAge}, with variables. Each optimum is judged both with and without
   * the ages past max_age, so that neither figure may still move.
   */
  AutoMaxAge autoMaxAge(double rate) {
    // Where the pulls stop for good, no max_age would settle, or matter.
    int limit =
        Math.min(
            stopsForGood(Table.of(1, model.goeScores().levels(), (age, column) -> 1))
                ? 8
                : Limits.AUTO_MAX_AGE,
            Limits.VARIABLE_STATES / model.goeScores().levels());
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
          return IntStream.of(one.sensor().goe().maxAge(), new LongRunFigures(one).longerAge())
              .mapToDouble(
                  ages ->
                      one.withVariables()
                          .predict(table, List.of(model.anyAim()), one.goeScores(), ages)
                          .getOrDefault(model.anyAim(), Double.NaN))
              .sum();
        });
  }

  /** The long-run mean of a score that depends on the age alone, for which one level is enough. */
  private Optional<Double> blindMean(
      Function<Problem, Optional<Prediction>> rule, int ages, IntToDoubleFunction byAge) {
    return rule.apply(
            new Problem(
                Source.evenlySpaced(Transitions.uniform(1)),
                model.link().meanLoss(),
                new Goe((age, value) -> byAge.applyAsDouble(age), ages, Scored.EVERY_SLOT),
                new Budget(0, 0)))
        .map(plain -> plain.goe() + 0.0);
  }

  /** Greater ages are too rare to count. */
  private static int agesToSum(double meanAge) {
    return (int) Math.min(Limits.STATES, 1000 + 40 * meanAge);
  }

  private BiFunction<WaitTable, Scores, Optional<Prediction>> evaluator() {
    return LinkSolver.evaluator(
        model.sensor().source().transitions(), model.link(), model.goeScores());
  }

  /** Each figure either as the solver has it, up to max_age, or up to {@link #longerAge}. */
  private Map<NamedMeasure, Double> withVariables(
      Table table, List<NamedMeasure> measures, Predicate<NamedMeasure> atMaxAge) {
    Map<NamedMeasure, Double> figures = new LinkedHashMap<>();
    measures.forEach(measure -> figures.put(measure, Double.NaN));
    measures.stream()
        .collect(Collectors.partitioningBy(atMaxAge))
        .forEach(
            (capped, some) ->
                figures.putAll(
                    model
                        .withVariables()
                        .predict(table, some, model.goeScores(), capped ? maxAge() : longerAge())));
    return figures;
  }

  private boolean isSolvedFor(NamedMeasure measure) {
    return measure.equals(model.anyAim()) || measure == Measure.QUERY_RATE;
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
