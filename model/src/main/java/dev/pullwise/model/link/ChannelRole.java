package dev.pullwise.model.link;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Flow;
import dev.pullwise.model.internal.slot.Updates;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.measure.Referee;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The channel emulator's logic, one update at a time: it drops or delays each, by random draws that
 * do not depend on the policy. It holds the scorer, if there is one.
 */
public final class ChannelRole {
  /** The numbers that {@link #trace} gives. */
  public static final int TRACE_WIDTH = 2;

  /**
   * The channel of one group of sensors.
   *
   * @param queryLoss the chance of losing a message toward the sensor: a query, or an ack
   * @param states those of the sensors' variables, whose formula for the loss takes the place of
   *     {@code loss}
   */
  public record Impairment(Loss loss, Delay delay, double queryLoss, StateSpace states) {
    public Impairment {
      ModelException.checkProbability("channel.query_loss", queryLoss);
    }

    public Impairment(Loss loss, Delay delay) {
      this(loss, delay, 0);
    }

    public Impairment(Loss loss, Delay delay, double queryLoss) {
      this(loss, delay, queryLoss, StateSpace.NONE);
    }
  }

  private final ChannelStep step;
  private final FleetLinks links;
  private final @Nullable Referee referee;
  private final Updates given = new Updates();
  private final Updates arrivals = new Updates();
  private final int[] dropped;
  private long givenToDrop;

  public ChannelRole(Loss loss, Delay delay, Links links) {
    this(List.of(new Impairment(loss, delay)), null, links.alone());
  }

  public ChannelRole(List<Impairment> perGroup, @Nullable Referee referee, FleetLinks links) {
    this.links = links;
    this.referee = referee;
    dropped = new int[links.count()];
    step =
        new ChannelStep(
            new ChannelStep.Orders(perGroup, referee, false), links, slot -> tallyDropped());
  }

  /** Moves to the next slot, and hands over the delayed updates that are due in it. */
  public void step(UpdateSink sink) {
    step.nextSlot(arrivals);
    handOver(sink);
  }

  /** Drops, holds or hands over an update that was sampled in this slot. */
  public void carry(int link, int level, UpdateSink sink) {
    carry(link, level, Double.NaN, sink);
  }

  public void carry(int link, int level, double reading, UpdateSink sink) {
    given.clear();
    given.add(link, step.slot(), level, reading);
    step.carry(given, arrivals);
    tallyDropped();
    handOver(sink);
  }

  /** Loses this slot's update whatever was drawn, as when a device gave no answer. */
  public void drop(int link) {
    given.clear();
    given.addFailure(link, step.slot());
    givenToDrop += links.messages(1, given::link);
    step.carry(given, arrivals);
    tallyDropped();
  }

  /** Ends the slot by scoring it. */
  public void judge(Referee.Sources truth) {
    if (referee != null) {
      referee.score(truth);
    }
  }

  /** As {@link Referee#sums}, and empty without a referee. */
  public Map<String, double[]> refereed() {
    return step.refereed();
  }

  public long dropped() {
    return step.traffic().of(Flow.UPDATES_DROPPED).total();
  }

  /** The updates that it was given to carry. */
  public long carried() {
    return step.traffic().of(Flow.UPDATES_CARRIED).total() - givenToDrop;
  }

  /** The updates that it has handed over. */
  public long forwarded() {
    return step.traffic().of(Flow.UPDATES_FORWARDED).total();
  }

  public int inFlight() {
    Updates all = step.inFlight();
    return links.messages(all.size(), all::link);
  }

  /** The array is live. */
  public int[] droppedByLink() {
    return dropped;
  }

  public int[] inFlightByLink() {
    int[] counts = new int[links.count()];
    Arrays.stream(step.inFlight().copyOfLinks()).forEach(link -> counts[link]++);
    return counts;
  }

  /** Gives what an update would meet in this slot: 1 if it is lost or else 0, then its delay. */
  public void trace(int link, IntConsumer cells) {
    step.trace(link, cells);
  }

  /** As {@link Referee#trace}, and nothing without a referee. */
  public void traceReadings(int link, DoubleConsumer readings) {
    step.traceReadings(link, readings);
  }

  /** The same channel, as it takes whole batches. */
  ChannelStep asStep() {
    return step;
  }

  FleetLinks links() {
    return links;
  }

  private void tallyDropped() {
    for (int at = 0; at < step.dropped().size(); at++) {
      dropped[step.dropped().link(at)]++;
    }
  }

  private void handOver(UpdateSink sink) {
    step.traffic().of(Flow.UPDATES_FORWARDED).add(arrivals);
    for (int at = 0; at < arrivals.size(); at++) {
      if (referee != null) {
        referee.delivered(
            arrivals.link(at), arrivals.slot(at), arrivals.level(at), arrivals.reading(at));
      }
      sink.accept(arrivals.link(at), arrivals.slot(at), arrivals.level(at), arrivals.reading(at));
    }
    arrivals.clear();
  }
}
