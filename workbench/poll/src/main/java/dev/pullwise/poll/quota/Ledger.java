package dev.pullwise.poll.quota;

import static java.util.stream.Collectors.toCollection;

import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  /** A query that is out, and will have ended by {@code until}. */
  public record Ticket(String link, long until) {}

  private final List<Quota> quotas;
  private final SteadyTime time;
  private final Journal journal;
  private final long memory;

  /** The quotas that cover each sensor's link. A query under any other name counts against all. */
  private final Map<String, List<Quota>> covering = new HashMap<>();

  private final boolean namesLinks;
  private final Map<String, Times> ended = new HashMap<>();
  private final List<Ticket> out = new ArrayList<>();
  private final List<Journal.Entry> unwritten = new ArrayList<>();

  /** What each server has last asked for, and said is left. */
  private final Map<String, Journal.Entry> pauses = new HashMap<>();

  private final Map<String, Journal.Entry> limits = new HashMap<>();

  /** Queries that an earlier run left out. */
  private final List<Ticket> orphans;

  public Ledger(Path folder, List<Quota> quotas, List<Device> devices, Clocks clocks) {
    this.quotas = quotas;
    namesLinks = quotas.stream().anyMatch(quota -> !quota.sensors().isEmpty());
    for (Device device : devices) {
      List<Quota> own = quotas.stream().filter(quota -> quota.covers(device)).toList();
      device.sensors().forEach(sensor -> covering.put(sensor, own));
    }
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
            .sorted(Comparator.comparingLong(Ticket::until))
            .collect(toCollection(ArrayList::new));
    time.resume();
    compact();
  }

  public List<Quota> quotas() {
    return quotas;
  }

  public List<Quota> quotasOf(Device device) {
    return covering.getOrDefault(device.sensors().get(0), quotas);
  }

  /** In milliseconds, on a clock that never jumps. */
  public long now() {
    return time.now();
  }

  /** Once a slot, before anything is booked. */
  public void tidy() {
    time.noticeJump().ifPresent(setting -> journal.add(List.of(setting), true));
    while (!orphans.isEmpty() && orphans.get(0).until() <= now()) {
      Ticket orphan = orphans.remove(0);
      note(
          new Journal.Entry(Journal.Kind.ENDED, orphan.until(), orphan.until(), orphan.link(), 0),
          false);
    }
    long all = ended.values().stream().mapToLong(Times::size).sum();
    long since = now() - memory;
    if (journal.lines() > 3 * all + ALWAYS_KEPT + pauses.size() + limits.size()
        || (all > 2 * ALWAYS_KEPT
            && ended.values().stream().mapToLong(times -> times.countFrom(since)).sum()
                < all / 2)) {
      compact();
    }
  }

  /**
   * Books a query if its quotas and its server have room for it. It may be sent after {@link
   * #commit}.
   */
  public Optional<Ticket> book(Device device, Duration longestWait) {
    if (pauseLeft(device) > 0 || room(device) <= 0) {
      return Optional.empty();
    }
    var ticket =
        new Ticket(
            namesLinks ? device.sensors().get(0) : "",
            now() + longestWait.toMillis() + DISK_MILLIS);
    List<Journal.Entry> entries =
        new ArrayList<>(
            List.of(new Journal.Entry(Journal.Kind.SENT, now(), ticket.until(), ticket.link(), 0)));
    limitOf(device)
        .ifPresent(
            limit ->
                entries.add(
                    new Journal.Entry(
                        Journal.Kind.LIMIT,
                        now(),
                        limit.until(),
                        limit.nameOrEmpty(),
                        limit.left() - 1)));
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
    note(new Journal.Entry(Journal.Kind.ENDED, now() + 1, ticket.until(), ticket.link(), 0), false);
  }

  /** Only a pause that is clearly longer than the one in force is worth a wait for the disk. */
  public void pause(String server, Duration length) {
    long more = length.toMillis() + 1 - left(pauses, server);
    if (more > 0) {
      note(
          new Journal.Entry(Journal.Kind.PAUSE, now(), now() + length.toMillis() + 1, server, 0),
          more >= DISK_MILLIS);
    }
  }

  /**
   * Takes a server's word for what is left, where that is less than is counted here. Without a
   * time, it holds until a quota frees a query.
   */
  public void believe(Device device, String server, int left, @Nullable Duration until) {
    List<Quota> own = quotasOf(device);
    Quota tightest = Collections.min(own, Comparator.comparingInt(this::left));
    if (left - reserveOf(device) < left(tightest)) {
      note(
          new Journal.Entry(
              Journal.Kind.LIMIT,
              now(),
              now() + 1 + (until == null ? untilFreed(tightest) : until.toMillis()),
              server,
              left),
          false);
    } else if (left(limits, server) > 0) {
      note(new Journal.Entry(Journal.Kind.LIMIT, now(), 0, server, 0), false);
    }
  }

  /** Forgets what servers have asked for and said. The count of queries stays. */
  public void liftPauses() {
    pauses.clear();
    limits.clear();
    compact();
  }

  /**
   * The milliseconds for which the device's server has asked for a pause, or has said that nothing
   * is left.
   */
  public long pauseLeft(Device device) {
    long asked =
        Stream.concat(Stream.of(device.server()), device.sensors().stream())
            .mapToLong(name -> left(pauses, name))
            .max()
            .orElseThrow();
    return Math.max(
        asked, saidLeft(device).filter(said -> said.requests() == 0).map(Said::millis).orElse(0L));
  }

  /** What a server has said is left, less the reserve, and for how long. */
  public record Said(int requests, long millis) {}

  public Optional<Said> saidLeft(Device device) {
    return limitOf(device)
        .map(
            limit ->
                new Said(Math.max(0, limit.left() - reserveOf(device)), limit.until() - now()));
  }

  /** The same for some devices, if one server speaks for them all. */
  public Optional<Said> saidLeft(List<Device> devices) {
    return saidLeft(devices.get(0))
        .filter(unused -> devices.stream().map(Device::server).distinct().count() == 1);
  }

  /** By the count here, and without the reserve. */
  public int left(Quota quota) {
    long start = start(quota);
    long spent =
        out.stream().filter(ticket -> counts(quota, ticket.link())).count()
            + counted(quota).mapToLong(times -> times.countFrom(start)).sum();
    return (int) Math.max(0, quota.usable() - spent);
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
    long start = start(quota);
    return Math.min(
            now, counted(quota).mapToLong(times -> times.oldestFrom(start)).min().orElse(now))
        - now
        + quota.per().toMillis();
  }

  @Override
  public void close() {
    journal.close();
  }

  private int room(Device device) {
    return quotasOf(device).stream().mapToInt(this::left).min().orElseThrow();
  }

  private int reserveOf(Device device) {
    return quotasOf(device).stream().mapToInt(Quota::reserve).max().orElseThrow();
  }

  private Optional<Journal.Entry> limitOf(Device device) {
    return limits.isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(limits.get(device.server())).filter(limit -> limit.until() > now());
  }

  private long left(Map<String, Journal.Entry> said, String name) {
    Journal.Entry entry = said.get(name);
    return entry == null ? 0 : Math.max(0, entry.until() - now());
  }

  private boolean counts(Quota quota, String link) {
    return covering.getOrDefault(link, quotas).contains(quota);
  }

  private Stream<Times> counted(Quota quota) {
    return ended.entrySet().stream()
        .filter(each -> counts(quota, each.getKey()))
        .map(Map.Entry::getValue);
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

  private void note(Journal.Entry entry, boolean durably) {
    journal.add(List.of(entry), durably);
    apply(entry);
  }

  private void apply(Journal.Entry entry) {
    String name = entry.nameOrEmpty();
    switch (entry.kind()) {
      case SENT -> out.add(new Ticket(name, entry.until()));
      case ENDED -> {
        out.remove(new Ticket(name, entry.until()));
        ended.computeIfAbsent(name, unused -> new Times()).add(entry.at());
      }
      case PAUSE, LIMIT ->
          (entry.kind() == Journal.Kind.PAUSE ? pauses : limits)
              .put(
                  name,
                  new Journal.Entry(
                      entry.kind(),
                      entry.at(),
                      Math.min(entry.until(), entry.at() + Answer.LONGEST_PAUSE.toMillis() + 1),
                      name,
                      entry.left()));
      case CLOCK -> {}
    }
  }

  private void compact() {
    ended.values().forEach(times -> times.forget(now() - memory, ALWAYS_KEPT / ended.size()));
    Stream.of(pauses, limits)
        .forEach(said -> said.values().removeIf(entry -> entry.until() <= now()));
    Stream<Journal.Entry> entries =
        Stream.of(
                time.settings(),
                pauses.values(),
                limits.values(),
                out.stream()
                    .map(
                        ticket ->
                            new Journal.Entry(
                                Journal.Kind.SENT, now(), ticket.until(), ticket.link(), 0))
                    .toList())
            .flatMap(Collection::stream);
    journal.rewrite(
        Stream.concat(
            entries,
            ended.entrySet().stream()
                .flatMap(
                    link ->
                        link.getValue().stream()
                            .mapToObj(
                                at ->
                                    new Journal.Entry(
                                        Journal.Kind.ENDED, at, 0, link.getKey(), 0)))));
  }
}
