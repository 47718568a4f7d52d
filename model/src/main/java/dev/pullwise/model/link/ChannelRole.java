package dev.pullwise.model.link;

import dev.pullwise.model.Streams;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The channel emulator's logic: it drops or delays each update, by luck that the policy cannot
 * sway.
 */
public final class ChannelRole {
  /** The numbers that {@link #trace} gives. */
  public static final int TRACE_WIDTH = 2;

  private static final int LOST = -1;

  private final Loss.Fate[] fates;
  private final Delay delay;
  private final UniformRandomProvider[] jitter;
  private final DelayQueue inFlight;

  /** For each link, the delay that an update would meet in this slot, or {@link #LOST}. */
  private final int[] luck;

  private int slot;
  private long dropped;

  public ChannelRole(Loss loss, Delay delay, Links links) {
    this.delay = delay;
    fates = new Loss.Fate[links.count()];
    Arrays.setAll(
        fates,
        link -> loss.start(links.stream(Streams.LOSS, link), links.firstReplication() + link));
    jitter =
        delay.minSlots() == delay.maxSlots()
            ? new UniformRandomProvider[0]
            : links.streams(Streams.DELAY);
    inFlight = new DelayQueue(delay.maxSlots());
    luck = new int[links.count()];
  }

  /** Moves to the next slot, and hands over the delayed updates that are due in it. */
  public void step(UpdateSink sink) {
    slot++;
    int least = delay.minSlots();
    for (int link = 0; link < luck.length; link++) {
      luck[link] = fates[link].nextSlotIsLost() ? LOST : least;
    }
    for (int link = 0; link < jitter.length; link++) {
      int extra = jitter[link].nextInt(delay.maxSlots() - least + 1);
      luck[link] = luck[link] == LOST ? LOST : least + extra;
    }
    inFlight.release(slot, sink);
  }

  /** Drops, holds or hands over an update that was sampled in this slot. */
  public void carry(int link, int level, UpdateSink sink) {
    int delaySlots = luck[link];
    if (delaySlots == 0) {
      sink.accept(link, slot, level);
    } else if (delaySlots == LOST) {
      dropped++;
    } else {
      inFlight.add(slot + delaySlots, link, slot, level);
    }
  }

  public long dropped() {
    return dropped;
  }

  public int inFlight() {
    return inFlight.size();
  }

  /** Gives what an update would meet in this slot: 1 if it is lost or else 0, then its delay. */
  public void trace(int link, IntConsumer cells) {
    cells.accept(luck[link] == LOST ? 1 : 0);
    cells.accept(Math.max(0, luck[link]));
  }
}
