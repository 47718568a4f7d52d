package dev.pullwise.model.rank;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Streams;
import dev.pullwise.model.algebra.Expression;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Scheduler;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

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
    return Expression.of(
        "policy.index",
        formula,
        List.of("age", "value", "weight", "loss", "wait"),
        "weight * age^2");
  }

  /**
   * Refuses a formula that gives no number in some state, where it would keep a sensor from ever
   * being asked.
   */
  public void checkFormula() {
    Expression index = parse(formula);
    for (Traits each : traits.stream().distinct().toList()) {
      for (int age = 1; age <= Limits.AUTO_MAX_AGE; age += 1 + age / 16) {
        for (int wait : new int[] {0, Math.min(1, age - 1), age / 2, age - 1}) {
          for (double value : each.values()) {
            if (Double.isNaN(index.at(age, value, each.weight(), each.loss(), wait))) {
              throw new ModelException(
                  "policy.index",
                  "policy.index gives no number at age "
                      + age
                      + ", value "
                      + value
                      + " and wait "
                      + wait
                      + ". Change it so that it gives one in every state. Note that wait is 0 while"
                      + " no query is unanswered.");
            }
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
      case FORMULA -> {
        Expression index = parse(formula);
        yield (link, group) ->
            index.at(
                known.age(link),
                of[group].values().get(known.level(link)),
                of[group].weight(),
                of[group].loss(),
                known.waitOf(link));
      }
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
