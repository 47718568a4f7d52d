package dev.pullwise.model.link;

import dev.pullwise.model.Streams;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.measure.Referee;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The channel emulator's logic: it drops or delays each update, by luck that the policy cannot
 * sway. It seats the referee, if there is one.
 */
public final class ChannelRole {
  /** The numbers that {@link #trace} gives. */
  public static final int TRACE_WIDTH = 2;

  private static final int LOST = -1;

  /** The channel of one group of sensors. */
  public record Impairment(Loss loss, Delay delay) {}

  private final Loss.Fate[] fates;
  private final int[] leastDelay;
  private final Delay[] delays;

  /** The links whose delay varies. */
  private final int[] jittery;

  private final UniformRandomProvider[] jitter;
  private final DelayQueue inFlight;
  private final @Nullable Referee referee;

  /** For each link, the delay that an update would meet in this slot, or {@link #LOST}. */
  private final int[] luck;

  private final FleetLinks links;

  private final boolean shared;
  private final int[] dropped;
  private long droppedInAll;
  private long carried;
  private long forwarded;
  private int slot;

  public ChannelRole(Loss loss, Delay delay, Links links) {
    this(List.of(new Impairment(loss, delay)), null, links.alone());
  }

  public ChannelRole(List<Impairment> perGroup, @Nullable Referee referee, FleetLinks links) {
    this.referee = referee;
    Impairment[] impairments = links.perLink(perGroup, Impairment[]::new);
    fates = new Loss.Fate[impairments.length];
    Arrays.setAll(
        fates,
        link ->
            impairments[link]
                .loss()
                .start(
                    links.stream(Streams.LOSS, links.leaderOf(link)),
                    links.turnOf(links.leaderOf(link))));
    delays = Arrays.stream(impairments).map(Impairment::delay).toArray(Delay[]::new);
    leastDelay = Arrays.stream(delays).mapToInt(Delay::minSlots).toArray();
    jittery =
        IntStream.range(0, fates.length)
            .filter(link -> delays[link].maxSlots() > leastDelay[link])
            .toArray();
    jitter =
        Arrays.stream(jittery)
            .mapToObj(link -> links.stream(Streams.DELAY, links.leaderOf(link)))
            .toArray(UniformRandomProvider[]::new);
    inFlight = new DelayQueue(Arrays.stream(delays).mapToInt(Delay::maxSlots).max().orElse(0));
    luck = new int[fates.length];
    dropped = new int[fates.length];
    this.links = links;
    shared = links.roster().sharesLinks();
  }

  /** Moves to the next slot, and hands over the delayed updates that are due in it. */
  public void step(UpdateSink sink) {
    slot++;
    for (int link = 0; link < luck.length; link++) {
      luck[link] = leastDelay[link] | fates[link].nextSlotAsMask();
    }
    for (int index = 0; index < jittery.length; index++) {
      int link = jittery[index];
      int extra = jitter[index].nextInt(delays[link].maxSlots() - leastDelay[link] + 1);
      luck[link] += luck[link] == LOST ? 0 : extra;
    }
    if (inFlight.size() > 0) {
      inFlight.release(
          slot,
          (UpdateSink.WithReadings)
              (link, sampledSlot, level, reading) ->
                  deliver(link, sampledSlot, level, reading, sink));
    }
  }

  /** Drops, holds or hands over an update that was sampled in this slot. */
  public void carry(int link, int level, UpdateSink sink) {
    carry(link, level, Double.NaN, sink);
  }

  public void carry(int link, int level, double reading, UpdateSink sink) {
    carried += messagesOf(link);
    int delaySlots = luck[link];
    if (delaySlots == 0) {
      deliver(link, slot, level, reading, sink);
    } else if (delaySlots == LOST) {
      drop(link);
    } else {
      inFlight.add(slot + delaySlots, link, slot, level, reading);
    }
  }

  /** Loses this slot's update whatever the luck, as when a device gave no answer. */
  public void drop(int link) {
    luck[link] = LOST;
    dropped[link]++;
    droppedInAll += messagesOf(link);
  }

  /** Ends the slot with the referee's verdict. */
  public void judge(Referee.Sources truth) {
    if (referee != null) {
      referee.score(truth);
    }
  }

  /** As {@link Referee#sums}, and empty without a referee. */
  public Map<String, double[]> refereed() {
    return referee == null ? Map.of() : referee.sums();
  }

  public long dropped() {
    return droppedInAll;
  }

  /** The updates that it was given to carry. */
  public long carried() {
    return carried;
  }

  /** The updates that it has handed over. */
  public long forwarded() {
    return forwarded;
  }

  public int inFlight() {
    int[] all = {shared ? 0 : inFlight.size()};
    if (shared) {
      inFlight.show((link, sampledSlot, level) -> all[0] += messagesOf(link));
    }
    return all[0];
  }

  int messages(int count, IntUnaryOperator linkAt) {
    return links.messages(count, linkAt);
  }

  /** 1, or 0 for a sensor whose reading rides in its leader's update. */
  private int messagesOf(int link) {
    return !shared || links.leads(link) ? 1 : 0;
  }

  /** The array is live. */
  public int[] droppedByLink() {
    return dropped;
  }

  public int[] inFlightByLink() {
    int[] counts = new int[luck.length];
    inFlight.show((link, sampledSlot, level) -> counts[link]++);
    return counts;
  }

  /** Gives what an update would meet in this slot: 1 if it is lost or else 0, then its delay. */
  public void trace(int link, IntConsumer cells) {
    cells.accept(luck[link] == LOST ? 1 : 0);
    cells.accept(Math.max(0, luck[link]));
  }

  /** As {@link Referee#trace}, and nothing without a referee. */
  public void traceReadings(int link, DoubleConsumer readings) {
    if (referee != null) {
      referee.trace(link, readings);
    }
  }

  private void deliver(int link, int sampledSlot, int level, double reading, UpdateSink sink) {
    if (referee != null) {
      referee.delivered(link, sampledSlot, level, reading);
    }
    forwarded += messagesOf(link);
    sink.accept(link, sampledSlot, level, reading);
  }
}
