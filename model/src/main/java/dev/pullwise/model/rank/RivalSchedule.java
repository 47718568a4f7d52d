package dev.pullwise.model.rank;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Streams;
import dev.pullwise.model.algebra.Expression;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.variables.LinkVariables;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Scheduler;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apiguardian.api.API;

/**
 * A rule of thumb for whom to ask next, at an even pace.
 *
 * @param formula for {@link Rule#FORMULA}, and else empty
 * @param perSlot the cost to spend
 */
public record RivalSchedule(Rule rule, String formula, double perSlot, List<Traits> traits)
    implements Schedule {
  /** Whom to ask. */
  public enum Rule {
    IN_TURN,
    OLDEST_FIRST,
    /** Kadota, Sinha, Uysal-Biyikoglu, Singh and Modiano, arXiv:1801.01803. */
    MAX_WEIGHT,
    AT_RANDOM,
    FORMULA
  }

  /** What a rule may know of a group of sensors. */
  public record Traits(double weight, double loss, List<Double> values) {}

  /** Reads the formula of {@code policy.index}. */
  public static Expression parse(String formula) {
    return parse(formula, StateSpace.NONE);
  }

  /** The same for a sensor that may have variables. */
  @API(status = INTERNAL)
  public static Expression parse(String formula, StateSpace states) {
    return Expression.of(
        "policy.index",
        formula,
        states.variables().namesAfter("age", "value", "weight", "loss", "wait"),
        "weight * age^2");
  }

  /**
   * Refuses a formula that gives no number in some state, where it would keep a sensor from ever
   * being asked.
   */
  public void checkFormula() {
    traits.stream().distinct().forEach(each -> checkFormula(each, StateSpace.NONE));
  }

  /** The same for one group of sensors, in every state of its variables. */
  @API(status = INTERNAL)
  public void checkFormula(Traits group, StateSpace states) {
    Expression index = parse(formula, states);
    for (int age = 1; age <= Limits.AUTO_MAX_AGE; age += 1 + age / 16) {
      for (int wait : new int[] {0, Math.min(1, age - 1), age / 2, age - 1}) {
        for (int column = 0; column < states.size() * group.values().size(); column++) {
          int state = column / group.values().size();
          double value = group.values().get(column % group.values().size());
          if (Double.isNaN(
              index.at(
                  states.numbersAfter(
                      state,
                      age,
                      value,
                      group.weight(),
                      states.loss(state, group.loss()),
                      wait)))) {
            throw new ModelException(
                "policy.index",
                "policy.index gives no number at age "
                    + age
                    + ", value "
                    + value
                    + " and wait "
                    + wait
                    + (states.hasVariables() ? ", where " + states.describe(state) : "")
                    + ". Change it so that it gives one in every state. Note that wait is 0 while"
                    + " no query is unanswered.");
          }
        }
      }
    }
  }

  @Override
  public Scheduler start(Polling polling) {
    Ranking ranking = ranking(polling);
    // A turn or an age is the link's own, however many sensors share it.
    boolean byLeaders =
        polling.links().roster().sharesLinks() && rule != Rule.MAX_WEIGHT && rule != Rule.FORMULA;
    return new RankedScheduler(
        polling,
        byLeaders
            ? (link, group) ->
                polling.links().leads(link) ? ranking.rank(link, group) : Ranking.NEVER
            : ranking,
        Pace.even(perSlot, polling));
  }

  private Ranking ranking(Polling polling) {
    Knowledge known = polling.known();
    Traits[] of = traits.toArray(Traits[]::new);
    return switch (rule) {
      case IN_TURN -> (link, group) -> -known.queries(link);
      case OLDEST_FIRST -> (link, group) -> known.age(link);
      case MAX_WEIGHT ->
          (link, group) ->
              of[group].weight()
                  * (1 - of[group].loss())
                  * known.age(link)
                  * (known.age(link) + 2.0);
      case AT_RANDOM -> atRandom(polling);
      case FORMULA -> byFormula(polling, of);
    };
  }

  private Ranking byFormula(Polling polling, Traits[] of) {
    Knowledge known = polling.known();
    LinkVariables variables = known.variables();
    Roster roster = polling.links().roster();
    StateSpace[] spaces = new StateSpace[of.length];
    Arrays.setAll(
        spaces,
        group -> variables == null ? StateSpace.NONE : variables.spaceOf(roster.firstOf(group)));
    Expression[] indices =
        Stream.of(spaces).map(states -> parse(formula, states)).toArray(Expression[]::new);
    return (link, group) -> {
      int state = variables == null ? 0 : variables.states()[link];
      return indices[group].at(
          spaces[group].numbersAfter(
              state,
              known.age(link),
              of[group].values().get(known.level(link)),
              of[group].weight(),
              spaces[group].loss(state, of[group].loss()),
              known.waitOf(link)));
    };
  }

  /** A race of exponential waits, which each sensor wins in proportion to its speed. */
  private Ranking atRandom(Polling polling) {
    double[] speeds =
        traits.stream()
            .mapToDouble(each -> Math.sqrt(each.weight() / Math.max(1e-9, 1 - each.loss())))
            .toArray();
    UniformRandomProvider[] coins = polling.links().streams(Streams.POLICY);
    return (link, group) -> StrictMath.log(1 - coins[link].nextDouble()) / speeds[group];
  }
}
