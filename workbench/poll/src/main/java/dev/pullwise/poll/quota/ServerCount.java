package dev.pullwise.poll.quota;

import dev.pullwise.sensing.device.Answer;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Interprets one count that a server reports. A count often comes without a time, and may be the
 * scenario's quota or a limit on bursts. How it falls and refills tells which.
 */
final class ServerCount {
  private static final long UNKNOWN = Long.MAX_VALUE;

  /**
   * A count that may be any limit is taken to last so many times as long as it has been falling.
   */
  private static final int OUTLOOK = 8;

  /**
   * What to make of the latest report.
   *
   * @param millis for how long what is left must last
   * @param isBurst whether it is another limit than the quota, so that no reserve is kept of it
   */
  record Belief(long millis, boolean isBurst) {}

  private int last = -1;
  private int highest;
  private long fallsSince;
  private boolean hasRefilled;

  /** Whether its window has been seen to be about as long as the quota's. */
  private boolean lastsLong;

  private long lastFull = UNKNOWN;

  /** The time between the last two reports that found it full. */
  private long cycle = UNKNOWN;

  /**
   * The quota that a count is most likely to be: one of its size or its window, or else the
   * longest.
   */
  static Quota quotaOf(Answer.Left reported, List<Quota> quotas) {
    return Collections.max(
        quotas,
        Comparator.<Quota, Boolean>comparing(quota -> quota.queries() == reported.size())
            .thenComparing(quota -> quota.per().equals(reported.window()))
            .thenComparing(Quota::per));
  }

  Belief hear(Answer.Left reported, Quota quota, Ledger ledger) {
    long now = ledger.now();
    long per = quota.per().toMillis();
    follow(reported, now);
    Duration named = reported.window();
    long window = Math.min(cycle, named == null ? UNKNOWN : named.toMillis());
    boolean isBrief = window < per / 2;
    long stretch = isBrief ? window : per;
    fallsSince = now - fallsSince < stretch ? fallsSince : now;
    Duration until = reported.until();
    lastsLong |= (until != null && until.toMillis() >= per / 2) || (window != UNKNOWN && !isBrief);
    boolean isBurst =
        isBrief || (!lastsLong && reported.size() > 0 && 2L * reported.size() <= quota.queries());
    if (until != null) {
      return new Belief(until.toMillis(), isBurst);
    }
    long oneQuery = (long) (1 / quota.rate());
    long rest = fallsSince + stretch - now;
    if (isBrief) {
      return new Belief(rest, true);
    }
    // The server's window may slide as ours does. Then it has nothing to add to the count here.
    if (!hasRefilled && reported.requests() - quota.reserve() >= ledger.left(quota)) {
      return new Belief(Math.min(oneQuery, ledger.untilFreed(quota)), isBurst);
    }
    rest = quota.resets() == null ? rest : ledger.untilFreed(quota);
    boolean isTheQuota =
        reported.size() > 0
            ? reported.size() == quota.queries()
            : 2L * (highest + 1) > quota.queries();
    return new Belief(
        isTheQuota ? rest : Math.min(rest, Math.max(oneQuery, OUTLOOK * (now - fallsSince))),
        isBurst);
  }

  private void follow(Answer.Left reported, long now) {
    int left = reported.requests();
    int top = Math.max(left, reported.size() - 1);
    if (top > highest) {
      highest = top;
      lastFull = last < 0 && left == top ? now : UNKNOWN;
      cycle = UNKNOWN;
    }
    boolean isFull = last >= 0 && left > 0 && left == highest;
    // A small rise is a window that slides, or two answers that have overtaken each other.
    boolean refills = isFull || (last >= 0 && left > last + highest / 4);
    if (isFull) {
      cycle = lastFull == UNKNOWN ? UNKNOWN : now - lastFull;
      lastFull = now;
    } else if (cycle != UNKNOWN && now - lastFull > 2 * cycle) {
      cycle = UNKNOWN;
    }
    fallsSince = refills || last < 0 ? now : fallsSince;
    hasRefilled |= refills;
    last = left;
  }
}
