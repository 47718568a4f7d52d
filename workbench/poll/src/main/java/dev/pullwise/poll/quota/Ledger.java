package dev.pullwise.poll.quota;

import static java.util.stream.Collectors.toCollection;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Counts queries against quotas, on disk before they are sent. A server may count a query at any
 * moment until its answer comes, so here it counts for all that time.
 */
public final class Ledger implements AutoCloseable {
  /**
   * How far a server's clock may be from ours around a reset, as a share of the window and at most.
   */
  private static final double SKEW_SHARE = 0.02;

  private static final long MOST_SKEW = 5000;

  /** The disk may take a while over a booking, and a query's timeout starts after that. */
  private static final long DISK_MILLIS = 1000;

  /** These many are kept however old, for a quota that is added later. */
  private static final int ALWAYS_KEPT = 1000;

  private final List<Quota> quotas;
  private final SteadyTime time;
  private final Journal journal;
  private final long memory;

  /** When queries ended, in rising order, and by when those that are out will have. */
  private final List<Long> ended = new ArrayList<>();

  private final List<Long> out = new ArrayList<>();
  private final List<Journal.Entry> unwritten = new ArrayList<>();
  private final Map<String, Long> pauses = new HashMap<>();

  /** The ends of queries that an earlier run left out. */
  private final List<Long> orphans;

  public Ledger(Path folder, List<Quota> quotas, Clocks clocks) {
    this.quotas = quotas;
    time = new SteadyTime(clocks);
    memory = 2 * quotas.stream().mapToLong(quota -> quota.per().toMillis()).max().orElse(0);
    journal =
        new Journal(
            folder,
            entry -> {
              time.recall(entry);
              apply(entry);
            });
    orphans = out.stream().sorted().collect(toCollection(ArrayList::new));
    time.resume();
    compact();
  }

  public List<Quota> quotas() {
    return quotas;
  }

  /** In milliseconds, on a clock that never jumps. */
  public long now() {
    return time.now();
  }

  /** Once a slot, before anything is booked. */
  public void tidy() {
    time.noticeJump().ifPresent(setting -> journal.add(List.of(setting), true));
    while (!orphans.isEmpty() && orphans.get(0) <= now()) {
      long until = orphans.remove(0);
      note(new Journal.Entry(Journal.Kind.ENDED, until, until), false);
    }
    if (journal.lines() > 3L * ended.size() + ALWAYS_KEPT
        || (ended.size() > 2 * ALWAYS_KEPT && ended.get(ended.size() / 3) < now() - memory)) {
      compact();
    }
  }

  /**
   * Books a query if every quota has room for it, and gives the ticket to end it with. It may be
   * sent after {@link #commit}.
   */
  public OptionalLong book(Duration timeout) {
    if (quotas.stream().anyMatch(quota -> left(quota) <= 0)) {
      return OptionalLong.empty();
    }

    var entry =
        new Journal.Entry(Journal.Kind.SENT, now(), now() + timeout.toMillis() + DISK_MILLIS);
    unwritten.add(entry);
    apply(entry);
    return OptionalLong.of(entry.until());
  }

  /** Returns once the disk has every booking. */
  public void commit() {
    if (!unwritten.isEmpty()) {
      journal.add(unwritten, true);
      unwritten.clear();
    }
  }

  public void end(long ticket) {
    note(new Journal.Entry(Journal.Kind.ENDED, now() + 1, ticket), false);
  }

  public void pause(String sensor, Duration length) {
    note(
        new Journal.Entry(Journal.Kind.PAUSE, now(), now() + length.toMillis() + 1, 0, 0, sensor),
        true);
  }

  /** 0 or less if this sensor is not paused. */
  public long pauseLeft(String sensor) {
    return pauses.getOrDefault(sensor, now()) - now();
  }

  public int left(Quota quota) {
    return Math.max(0, quota.queries() - out.size() - (ended.size() - firstFrom(start(quota))));
  }

  /** The milliseconds until a quota next resets, or else until its oldest query drops out. */
  public long untilFreed(Quota quota) {
    long now = now();
    if (quota.resets() != null) {
      return time.wallOffsets()
          .map(offset -> quota.windowAt(now + offset).end() - offset - now)
          .max()
          .orElseThrow();
    }
    int oldest = firstFrom(start(quota));
    return (oldest < ended.size() ? ended.get(oldest) - now : 0) + quota.per().toMillis();
  }

  @Override
  public void close() {
    journal.close();
  }

  /**
   * Since when queries count: the earliest that any setting of the clock, and any skew, would have
   * it.
   */
  private long start(Quota quota) {
    long now = now();
    long skew = Math.min(MOST_SKEW, (long) (SKEW_SHARE * quota.per().toMillis()));
    return quota.resets() == null
        ? now - quota.per().toMillis()
        : time.wallOffsets()
            .map(offset -> quota.windowAt(now + offset - skew).start() - offset - skew)
            .min()
            .orElseThrow();
  }

  private int firstFrom(long start) {
    return -1 - Collections.binarySearch(ended, start, (end, from) -> end < from ? -1 : 1);
  }

  private void note(Journal.Entry entry, boolean durably) {
    journal.add(List.of(entry), durably);
    apply(entry);
  }

  private void apply(Journal.Entry entry) {
    switch (entry.kind()) {
      case SENT -> out.add(entry.until());
      case ENDED -> {
        out.remove(Long.valueOf(entry.until()));
        ended.add(firstFrom(entry.at() + 1), entry.at());
      }
      case PAUSE -> pauses.merge(String.valueOf(entry.name()), entry.until(), Math::max);
      case CLOCK -> {}
    }
  }

  private void compact() {
    ended
        .subList(0, Math.max(0, Math.min(firstFrom(now() - memory), ended.size() - ALWAYS_KEPT)))
        .clear();
    pauses.values().removeIf(until -> until <= now());
    List<Journal.Entry> entries = new ArrayList<>(time.settings());
    ended.forEach(at -> entries.add(new Journal.Entry(Journal.Kind.ENDED, at, 0)));
    out.forEach(until -> entries.add(new Journal.Entry(Journal.Kind.SENT, now(), until)));
    pauses.forEach(
        (sensor, until) ->
            entries.add(new Journal.Entry(Journal.Kind.PAUSE, now(), until, 0, 0, sensor)));
    journal.rewrite(entries);
  }
}
