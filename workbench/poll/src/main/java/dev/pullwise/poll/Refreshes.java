package dev.pullwise.poll;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;

/**
 * Learns from a service's own times when it has new readings, and says when to ask it. All times
 * are in milliseconds.
 *
 * <p>It starts at a timer's pace. If the service turns out to refresh on a schedule that the quota
 * can follow, it is asked once after each refresh. A reading shows up some time after its own time,
 * and that lag is found by asking earlier, as far as the quota has queries to spare. A service that
 * refreshes more often than the quota can follow is left to the policy.
 */
final class Refreshes {
  static final long NEVER = Long.MAX_VALUE;

  private static final int KEPT_GAPS = 7;

  /**
   * The first waits are this much of a timer's, so that a gap of just one wait can't come from the
   * poller's own timing.
   */
  private static final double FIRST_WAITS = 0.9;

  /**
   * Two lengths of time within this share of each other are the same. It is also how closely the
   * lag is found.
   */
  private static final double CLOSE = 0.05;

  /** A lag that was too short once is tried again after some tens of refreshes. */
  private static final double FORGETTING = 0.001;

  private static final double MOST_SPARE_QUERIES = 3;

  /** What the count of the quota says. */
  @FunctionalInterface
  interface Room {
    /** Whether it has a query more than the refreshes need, if the next shows up at this time. */
    boolean hasOneToSpare(long from, double period);
  }

  private final Room room;
  private final double wait;
  private final double window;
  private final Deque<Long> gaps = new ArrayDeque<>();
  private double period = Double.NaN;
  private int answers;
  private long askedAt;

  /** The latest reading's time: by the service's clock, and by the ledger's. */
  private long latest;

  private long latestAt;
  private boolean lastRepeated;
  private boolean hasRepeated;

  /** False while every answer bears the time at which it was asked for. */
  private boolean keepsItsOwnTime;

  /** The lag lies between these two. */
  private double tooEarly;

  private double lag;

  /** The queries that following has saved, against a timer, and that finding the lag may spend. */
  private double saved;

  /** Whether the next query may come early, and so perhaps in vain. */
  private boolean mayTryEarlier;

  /**
   * Takes a timer's wait between two queries to the device, and the stretch over which its quota
   * counts.
   */
  Refreshes(double wait, double window, Room room) {
    this.room = room;
    this.wait = wait;
    this.window = window;
  }

  /**
   * Hears of an answer to a query that left at {@code sentAt}. Its time is {@code taken}, which is
   * {@code takenAt} on the ledger's clock.
   */
  void hear(long sentAt, long taken, long takenAt) {
    double age = (double) (sentAt - takenAt);
    // A time from the future that the service has taken back says nothing of its schedule.
    answers = taken < latest && takenAt > askedAt ? 0 : answers;
    if (answers == 0) {
      lag = age;
      tooEarly = Math.min(0, age);
    } else if (taken <= latest) {
      hearARepeat(sentAt);
    } else {
      hearANewOne(taken - latest, sentAt - askedAt, age);
    }
    if (answers == 0 || taken > latest) {
      latest = taken;
      latestAt = takenAt;
      lastRepeated = false;
    }
    mayTryEarlier =
        isFollowed()
            && lag - tooEarly > CLOSE * period
            && room.hasOneToSpare((long) (latestAt + period + tooEarly), period);
    answers = Math.min(KEPT_GAPS, answers + 1);
    askedAt = sentAt;
  }

  /** When to ask next, or {@link #NEVER} if that is the policy's to say. */
  long dueAt() {
    if (answers == 0) {
      return Long.MIN_VALUE;
    }
    if (!isFollowed()) {
      return outrunsTheQuota() ? NEVER : askedAt + (long) (wait * (answers < 3 ? FIRST_WAITS : 1));
    }
    double expected = latestAt + period + lag;
    if (!lastRepeated) {
      double earlier = Math.max(0, Math.min((lag - tooEarly) / 2, spare() * period));
      return (long) (expected - (mayTryEarlier ? earlier : 0));
    }
    double overdue = askedAt - Math.floor(expected);
    if (overdue < 0) {
      return (long) expected;
    }
    double nextRefresh = expected + period * (Math.floor((overdue + 1) / period) + 1);
    double retry =
        spare() >= 1
            ? askedAt + Math.max(period / 16, overdue)
            : overdue < period / 8 ? askedAt + period / 4 : nextRefresh;
    return (long) Math.min(retry, nextRefresh);
  }

  /** For how long from now a query would only bring the same reading again, as far as is known. */
  long nothingNewFor(long now) {
    if (isFollowed()) {
      return dueAt() - now;
    }
    return hasRepeated && outrunsTheQuota()
        ? (long) (latestAt + Collections.min(gaps) + Math.min(lag, period) - now)
        : 0;
  }

  /**
   * The time from one refresh to the next, or 0 if none is known that a timer's pace would outrun.
   */
  long slowGap() {
    return gaps.isEmpty() || !keepsItsOwnTime || outrunsTheQuota() ? 0 : Collections.min(gaps);
  }

  boolean hasAGap() {
    return !gaps.isEmpty();
  }

  private void hearARepeat(long sentAt) {
    lastRepeated = true;
    hasRepeated = true;
    keepsItsOwnTime = true;
    double tried = sentAt - latestAt - period;
    if (!isFollowed()) {
      saved = Math.min(saved, -1);
    } else if (tried < lag + period / 2) {
      tooEarly = Math.max(tooEarly, tried);
      saved--;
    }
  }

  private void hearANewOne(long gap, long betweenQueries, double age) {
    keepsItsOwnTime |= Math.abs(gap - betweenQueries) > CLOSE * wait;
    // A long gap between queries that the policy has spaced out may hide many refreshes.
    if (!outrunsTheQuota() || gap < wait || lastRepeated) {
      gaps.addLast(gap);
      if (gaps.size() > KEPT_GAPS) {
        gaps.removeFirst();
      }
      period = (double) gaps.stream().sorted().toList().get((gaps.size() - 1) / 2);
    }
    if (isFollowed()) {
      // Asking earlier brings every later query forward, which costs a part of one.
      saved =
          Math.min(1, saved + (period / wait - 1) / 2)
              - Math.min(1, Math.max(0, lag - age) / period);
      tooEarly -= FORGETTING * period;
    }
    lag = age < lag || tooEarly + 2 * FORGETTING * period >= lag ? age : lag;
    tooEarly = Math.min(tooEarly, lag - CLOSE * period / 2);
  }

  /** A long window has queries to spare from its start. */
  private double spare() {
    return saved + Math.min(MOST_SPARE_QUERIES, (window / wait - window / period) / 4);
  }

  private boolean outrunsTheQuota() {
    return gaps.size() > 1 && (!keepsItsOwnTime || period < (1 - CLOSE / 2) * wait);
  }

  private boolean isFollowed() {
    long regular =
        gaps.stream().filter(gap -> Math.abs(gap - period) <= 2 * CLOSE * period).count();
    return regular > 1 && 2 * regular > gaps.size() && !outrunsTheQuota();
  }
}
