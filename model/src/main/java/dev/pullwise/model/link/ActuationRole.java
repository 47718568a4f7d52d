package dev.pullwise.model.link;

import dev.pullwise.model.Scores;
import dev.pullwise.model.Streams;
import dev.pullwise.model.policy.Policy;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The actuation agent's logic. A slot is opened, which decides the queries; takes any updates; and
 * is closed, which scores it. It learns of a loss only by the update that doesn't come.
 */
public final class ActuationRole implements UpdateSink {
  /** The numbers that {@link #trace} gives. */
  public static final int TRACE_WIDTH = 4;

  private final Policy.Controller[] controllers;
  private final Scores scores;
  private final int queryCap;
  private final int checkpointSlots;
  private final Tally tally;

  // A link starts out holding the lowest level, as if sampled in slot 0.
  private final int[] heldSlot;
  private final int[] heldLevel;
  private final int[] pulled;
  private final int[] queried;
  private int slot;
  private long stale;

  /**
   * Starts before the first slot.
   *
   * @param queryCap the most queries that a link may send, whatever the policy wants
   */
  public ActuationRole(Policy policy, Scores scores, int slots, int queryCap, Links links) {
    this.scores = scores;
    this.queryCap = queryCap;
    checkpointSlots = Tally.checkpointSlots(slots);
    controllers =
        Arrays.stream(links.streams(Streams.POLICY))
            .map(policy::start)
            .toArray(Policy.Controller[]::new);
    tally = new Tally(links.count());
    heldSlot = new int[links.count()];
    heldLevel = new int[links.count()];
    pulled = new int[links.count()];
    queried = new int[links.count()];
  }

  /** Opens the next slot, and returns how many links pull in it. */
  public int openSlot() {
    int now = ++slot;
    int[] sent = tally.queries;
    int count = 0;
    for (int link = 0; link < controllers.length; link++) {
      boolean wants =
          controllers[link].pulls(now, now - heldSlot[link], heldLevel[link], sent[link]);
      // Arithmetic in place of branches, which the processor could not foresee here.
      int queries = (wants ? 1 : 0) & ((sent[link] - queryCap) >>> 31);
      pulled[link] = queries;
      sent[link] += queries;
      queried[count] = link;
      count += queries;
    }
    tally.spending[(now - 1) / checkpointSlots] += count;
    return count;
  }

  /** The link of this slot's query number {@code index}. Links come in rising order. */
  public int queriedLink(int index) {
    return queried[index];
  }

  @Override
  public void accept(int link, int sampledSlot, int level) {
    tally.delivered[link]++;
    if (sampledSlot > heldSlot[link]) {
      heldSlot[link] = sampledSlot;
      heldLevel[link] = level;
    } else {
      stale++;
    }
  }

  public void closeSlot() {
    for (int link = 0; link < heldSlot.length; link++) {
      int age = age(link);
      tally.goeSum[link] += scores.goe(age, heldLevel[link], pulled[link]);
      tally.ngoeSum[link] += scores.ngoe(age, heldLevel[link], pulled[link]);
      tally.ageSum[link] += age;
      tally.ageCounts[Math.min(age, Tally.AGE_BINS) - 1]++;
    }
  }

  /** The slot last opened, counted from 1. */
  public int slot() {
    return slot;
  }

  /** Updates that were ignored, because a newer one was already held. */
  public long stale() {
    return stale;
  }

  public Tally tally() {
    return tally;
  }

  /**
   * Gives the link's queries in this slot, its deliveries so far, and the age and level it holds.
   */
  public void trace(int link, IntConsumer cells) {
    cells.accept(pulled[link]);
    cells.accept(tally.delivered[link]);
    cells.accept(age(link));
    cells.accept(heldLevel[link]);
  }

  private int age(int link) {
    return slot - heldSlot[link] + 1;
  }
}
