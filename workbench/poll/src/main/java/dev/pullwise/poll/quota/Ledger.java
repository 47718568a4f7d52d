package dev.pullwise.poll.quota;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toCollection;

import dev.pullwise.sensing.device.Device;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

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
  static final long DISK_MILLIS = 1000;

  /** These many are kept however old, for a quota that is added later. */
  private static final int ALWAYS_KEPT = 1000;

  /** A query that is out, and will have ended by a time. */
  public static final class Ticket {
    private final Coverage.Target target;
    private final long until;

    private Ticket(Coverage.Target target, long until) {
      this.target = target;
      this.until = until;
    }

    private Journal.Entry entry(Journal.Kind kind, long at) {
      return Journal.Entry.query(kind, at, until, target);
    }
  }

  private final List<Quota> quotas;
  private final Coverage coverage;
  private final Spacing spacing;
  private final ServerLimits servers = new ServerLimits(this);
  private final SteadyTime time;
  private final Journal journal;
  private final long memory;

  /** When queries ended: by where they went, and again by the quotas that they count against. */
  private final Map<Coverage.Target, Times> ended = new HashMap<>();

  private final IdentityHashMap<Quota, Times> counted = new IdentityHashMap<>();
  private final List<Ticket> out = new ArrayList<>();
  private final List<Journal.Entry> unwritten = new ArrayList<>();

  /** Queries that an earlier run left out. */
  private final List<Ticket> orphans;

  /** The queries that {@link #ended} holds, and how many it held after it was last thinned out. */
  private long kept;

  private long keptAfterCompacting;

  public Ledger(Path folder, List<Quota> quotas, List<Device> devices, Clocks clocks) {
    this.quotas = quotas;
    coverage = new Coverage(quotas, devices);
    spacing = new Spacing(devices, coverage);
    time = new SteadyTime(clocks);
    memory = 2 * quotas.stream().mapToLong(quota -> quota.per().toMillis()).max().orElse(0);
    journal =
        new Journal(
            folder,
            entry -> {
              time.recall(entry);
              apply(entry);
            });
    orphans =
        out.stream()
            .sorted(Comparator.comparingLong(ticket -> ticket.until))
            .collect(toCollection(ArrayList::new));
    time.resume();
    compact();
  }

  public ServerLimits servers() {
    return servers;
  }

  public List<Quota> quotas() {
    return quotas;
  }

  public List<Quota> quotasOf(Device device) {
    return coverage.quotasOf(device);
  }

  /** In milliseconds, on a clock that never jumps. */
  public long now() {
    return time.now();
  }

  /** To be called before anything is booked. */
  public void tidy() {
    time.noticeJump().ifPresent(setting -> journal.add(List.of(setting), true));
    while (!orphans.isEmpty() && orphans.get(0).until <= now()) {
      Ticket orphan = orphans.remove(0);
      note(orphan.entry(Journal.Kind.ENDED, orphan.until), false);
    }
    if (journal.lines() > 3 * kept + ALWAYS_KEPT + servers.size()
        || kept > ALWAYS_KEPT + 3 * keptAfterCompacting / 2) {
      compact();
    }
  }

  /**
   * Books a query if its quotas and its server have room for it. It may be sent after {@link
   * #commit}.
   */
  public Optional<Ticket> book(Device device, Duration longestWait) {
    if (room(device) <= 0 || servers.pauseLeft(device) > 0 || servers.spentFor(device) > 0) {
      return Optional.empty();
    }
    var ticket =
        new Ticket(coverage.targetOf(device), now() + longestWait.toMillis() + DISK_MILLIS);
    List<Journal.Entry> entries = new ArrayList<>(List.of(ticket.entry(Journal.Kind.SENT, now())));
    entries.addAll(servers.afterARequest(device));
    unwritten.addAll(entries);
    entries.forEach(this::apply);
    return Optional.of(ticket);
  }

  /** Returns once the disk has every booking. */
  public void commit() {
    if (!unwritten.isEmpty()) {
      journal.add(unwritten, true);
      unwritten.clear();
    }
  }

  public void end(Ticket ticket) {
    note(ticket.entry(Journal.Kind.ENDED, now() + 1), false);
  }

  /** Forgets what servers have asked for and said. The count of queries stays. */
  public void liftPauses() {
    servers.clear();
    compact();
  }

  /** The milliseconds until the min_gap of the device's server lets a new query be booked. */
  public long gapLeft(Device device) {
    Coverage.Target target = coverage.targetOf(device);
    return spacing.left(
        target,
        now(),
        () ->
            out.stream()
                .anyMatch(
                    ticket ->
                        !orphans.contains(ticket)
                            && ticket.target.spaced().equals(target.spaced())));
  }

  /** By the count here, and without the reserve. */
  public int left(Quota quota) {
    return (int) Math.max(0, quota.usable() - spent(quota));
  }

  /** The milliseconds until a quota that is used up has room again. */
  public long untilRoom(Quota quota) {
    long skew = skew(quota);
    if (quota.resets() != null) {
      return time.wallOffsets()
          .map(offset -> quota.windowAt(now() + offset - skew).end() + skew - offset - now())
          .max()
          .orElseThrow();
    }
    // A quota that has been lowered may have to wait for more than its oldest query.
    long freeing =
        counted(quota).from(start(quota), (int) Math.max(0, spent(quota) - quota.usable()));
    return Math.min(now(), freeing) - now() + quota.per().toMillis() + 1;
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
    return Math.min(now, counted(quota).from(start(quota), 0)) - now + quota.per().toMillis();
  }

  @Override
  public void close() {
    journal.close();
  }

  private int room(Device device) {
    return quotasOf(device).stream().mapToInt(this::left).min().orElseThrow();
  }

  private long spent(Quota quota) {
    return out.stream().filter(ticket -> coverage.quotasOf(ticket.target).contains(quota)).count()
        + counted(quota).countFrom(start(quota));
  }

  private Times counted(Quota quota) {
    return requireNonNull(counted.get(quota));
  }

  private static long skew(Quota quota) {
    return Math.min(MOST_SKEW, (long) (SKEW_SHARE * quota.per().toMillis()));
  }

  /**
   * Since when queries count: the earliest that any setting of the clock, and any skew, would have
   * it.
   */
  private long start(Quota quota) {
    long now = now();
    long skew = skew(quota);
    return quota.resets() == null
        ? now - quota.per().toMillis()
        : time.wallOffsets()
            .map(offset -> quota.windowAt(now + offset - skew).start() - offset - skew)
            .min()
            .orElseThrow();
  }

  void note(Journal.Entry entry, boolean durably) {
    journal.add(List.of(entry), durably);
    apply(entry);
  }

  private void apply(Journal.Entry entry) {
    switch (entry.kind()) {
      case SENT -> {
        out.add(new Ticket(entry.target(), entry.until()));
        spacing.note(entry.target(), entry.at());
      }
      case ENDED -> {
        Coverage.Target target = entry.target();
        out.stream()
            .filter(ticket -> ticket.until == entry.until() && ticket.target.equals(target))
            .findFirst()
            .ifPresent(out::remove);
        ended.computeIfAbsent(target, unused -> new Times()).add(entry.at());
        spacing.note(target, entry.at());
        // While the journal is read there are none yet, since its queries come in no order.
        coverage.quotasOf(target).stream()
            .filter(counted::containsKey)
            .forEach(quota -> counted(quota).add(entry.at()));
        kept++;
      }
      case PAUSE, LIMIT -> servers.apply(entry);
      case CLOCK -> {}
    }
  }

  private void compact() {
    ended
        .values()
        .forEach(times -> times.forget(now() - memory, Math.max(1, ALWAYS_KEPT / ended.size())));
    kept = ended.values().stream().mapToLong(Times::size).sum();
    keptAfterCompacting = kept;
    for (Quota quota : quotas) {
      counted.put(
          quota,
          new Times(
              ended.entrySet().stream()
                  .filter(each -> coverage.quotasOf(each.getKey()).contains(quota))
                  .flatMapToLong(each -> each.getValue().stream())));
    }
    Stream<Journal.Entry> open =
        Stream.of(
                time.settings(),
                servers.entries(),
                out.stream().map(ticket -> ticket.entry(Journal.Kind.SENT, now())).toList())
            .flatMap(Collection::stream);
    journal.rewrite(
        Stream.concat(
            open,
            ended.entrySet().stream()
                .flatMap(
                    each ->
                        each.getValue().stream()
                            .mapToObj(
                                at ->
                                    Journal.Entry.query(
                                        Journal.Kind.ENDED, at, 0, each.getKey())))));
  }
}
