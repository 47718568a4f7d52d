package dev.pullwise.model.plan;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Budget;
import dev.pullwise.model.Goe;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Signal;
import dev.pullwise.model.Source;
import dev.pullwise.model.estimate.LinkModels;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Truth;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * A sensor and its link, as a policy is planned for them.
 *
 * @param count independent copies
 * @param queryCost on a shared link, this sensor's part of it
 * @param link the name of the link that it shares with others, or empty
 * @param queryLoss the chance of losing a message toward the sensor: a query, or an ack
 * @param states those of its variables. Where they set the cost or the loss, the greatest cost and
 *     the mean loss stand in the parts above.
 */
public record Sensor(
    String name,
    int count,
    double weight,
    double queryCost,
    Source source,
    Truth truth,
    Loss loss,
    Delay delay,
    Goe goe,
    String link,
    double queryLoss,
    StateSpace states) {
  public Sensor(
      String name,
      int count,
      double weight,
      double queryCost,
      Source source,
      Truth truth,
      Loss loss,
      Delay delay,
      Goe goe,
      String link,
      double queryLoss) {
    this(
        name,
        count,
        weight,
        queryCost,
        source,
        truth,
        loss,
        delay,
        goe,
        link,
        queryLoss,
        StateSpace.NONE);
  }

  public Sensor(
      String name,
      int count,
      double weight,
      double queryCost,
      Source source,
      Truth truth,
      Loss loss,
      Delay delay,
      Goe goe,
      String link) {
    this(name, count, weight, queryCost, source, truth, loss, delay, goe, link, 0);
  }

  public Sensor(
      String name,
      int count,
      double weight,
      double queryCost,
      Source source,
      Truth truth,
      Loss loss,
      Delay delay,
      Goe goe) {
    this(name, count, weight, queryCost, source, truth, loss, delay, goe, "");
  }

  /** The same on a link, of whose cost it bears this much. */
  public Sensor onLink(String shared, double partOfTheCost) {
    return new Sensor(
        name,
        count,
        weight,
        partOfTheCost,
        source,
        truth,
        loss,
        delay,
        goe,
        shared,
        queryLoss,
        states);
  }

  /** The long-run share of queries that bring no update, since the query or its answer is lost. */
  public double pullLoss() {
    return LinkModels.eitherLost(loss.mean(), queryLoss);
  }

  /** The same with independent loss of the same mean and no delay, and this much to spend. */
  public Problem problem(double perSlot) {
    return new Problem(source, pullLoss(), goe, new Budget(queryCost, perSlot));
  }

  public Sensor withMaxAge(int maxAge) {
    return with(queryCost, new Goe(goe.formula(), maxAge, goe.scored()));
  }

  /** The same for another kind of signal. */
  @API(status = INTERNAL)
  public Sensor withSignal(Signal signal) {
    return new Sensor(
        name,
        count,
        weight,
        queryCost,
        source,
        truth.withSignal(signal),
        loss,
        delay,
        goe,
        link,
        queryLoss,
        states);
  }

  /** The same with a cost of 1, so that a budget counts its queries. */
  public Sensor counted() {
    return with(1, goe);
  }

  private Sensor with(double otherCost, Goe otherGoe) {
    return new Sensor(
        name, count, weight, otherCost, source, truth, loss, delay, otherGoe, link, queryLoss,
        states);
  }

  /** What a measure's formula may read of it. */
  @API(status = INTERNAL)
  public FormulaMeasure.Subject asSubject() {
    return new FormulaMeasure.Subject(source.values(), truth.readings(), states);
  }

  public ChannelRole.Impairment impairment() {
    return new ChannelRole.Impairment(loss, delay, queryLoss, states);
  }

  /**
   * The first sensor has the random streams of a lone one, so that a fleet of one is the plain
   * scenario.
   */
  public static Roster rosterOf(List<Sensor> sensors) {
    return new Roster(
        IntStream.range(0, sensors.size())
            .mapToObj(
                index -> {
                  Sensor sensor = sensors.get(index);
                  return new Roster.Group(
                      sensor.name,
                      sensor.count,
                      sensor.weight,
                      sensor.source.levels(),
                      index == 0 ? 0 : Roster.Group.luckOf(sensor.name),
                      sensor.link);
                })
            .toList());
  }
}
