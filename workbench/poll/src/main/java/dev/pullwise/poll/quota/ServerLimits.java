package dev.pullwise.poll.quota;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.Secret;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What servers have asked for and said: their pauses, and what they have left. The ledger stores it
 * beside its own count.
 */
public final class ServerLimits {
  /** A server that keeps naming new counts is not followed beyond so many. */
  private static final int MOST_COUNTS = 16;

  /**
   * What one of a server's counts has left, less the reserve, and for how long.
   *
   * @param isBurst whether it is another limit than the scenario's quota
   */
  public record Remaining(int requests, long millis, boolean isBurst) {}

  private final Ledger ledger;
  private final Map<String, Journal.Entry> pauses = new HashMap<>();

  /** By server, and then by the count's name. */
  private final Map<String, Map<String, Journal.Entry>> limits = new HashMap<>();

  private final Map<String, Map<String, ServerCount>> counts = new HashMap<>();

  ServerLimits(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Only a pause that is clearly longer than the one in force is worth a wait for the disk. */
  public void pause(String server, Duration length) {
    long more = length.toMillis() + 1 - pauseLeft(server);
    if (more > 0) {
      ledger.note(
          Journal.Entry.pause(ledger.now(), ledger.now() + length.toMillis() + 1, server),
          more >= Ledger.DISK_MILLIS);
    }
  }

  /**
   * Takes a server's count of what is left, less the requests that it may not have counted yet. It
   * never adds to a quota.
   */
  public void takeCount(Device device, String server, Answer.Left reported, int stillOut) {
    String name = Secret.fingerprint(reported.name());
    Map<String, ServerCount> known = counts.computeIfAbsent(server, unused -> new HashMap<>());
    if (known.size() > MOST_COUNTS) {
      known.clear();
      limits.remove(server);
    }
    ServerCount.Belief belief =
        known
            .computeIfAbsent(name, unused -> new ServerCount())
            .hear(reported, ServerCount.quotaOf(reported, ledger.quotasOf(device)), ledger);
    ledger.note(
        Journal.Entry.limit(
            ledger.now(),
            ledger.now() + 1 + belief.millis(),
            server,
            name,
            reported.requests() - stillOut,
            belief.isBurst()),
        false);
  }

  /** The milliseconds for which the device's server has asked to be left alone. */
  public long pauseLeft(Device device) {
    return pauses.isEmpty()
        ? 0
        : Stream.concat(Stream.of(device.server()), device.sensors().stream())
            .mapToLong(this::pauseLeft)
            .max()
            .orElseThrow();
  }

  /** The milliseconds for which it has said that nothing is left but the reserve. */
  public long spentFor(Device device) {
    return remaining(device)
        .filter(left -> left.requests() == 0)
        .mapToLong(Remaining::millis)
        .max()
        .orElse(0);
  }

  /** What is said to be left for some devices, if one server speaks for them all. */
  public Stream<Remaining> remaining(List<Device> devices) {
    return limits.isEmpty() || devices.stream().map(Device::server).distinct().limit(2).count() != 1
        ? Stream.empty()
        : remaining(devices.get(0));
  }

  /** What one more request to the device leaves of its server's counts. */
  List<Journal.Entry> afterARequest(Device device) {
    return inForce(device).map(Journal.Entry::lessOne).toList();
  }

  void apply(Journal.Entry entry) {
    Journal.Entry bounded = entry.endingBy(entry.at() + Answer.LONGEST_PAUSE.toMillis() + 1);
    if (entry.kind() == Journal.Kind.PAUSE) {
      pauses.put(entry.nameOrEmpty(), bounded);
    } else {
      Map<String, Journal.Entry> own =
          limits.computeIfAbsent(entry.nameOrEmpty(), unused -> new HashMap<>());
      // Format 2 kept one count without a name, which any later one replaces.
      own.remove("");
      own.put(requireNonNullElse(entry.count(), ""), bounded);
    }
  }

  /** Forgets what has run out, and gives the rest. */
  List<Journal.Entry> entries() {
    List<Map<String, Journal.Entry>> all =
        Stream.concat(Stream.of(pauses), limits.values().stream()).toList();
    all.forEach(entries -> entries.values().removeIf(entry -> entry.until() <= ledger.now()));
    return all.stream().flatMap(entries -> entries.values().stream()).toList();
  }

  int size() {
    return pauses.size() + limits.size();
  }

  void clear() {
    pauses.clear();
    limits.clear();
  }

  private Stream<Remaining> remaining(Device device) {
    int reserve = ledger.quotasOf(device).stream().mapToInt(Quota::reserve).max().orElseThrow();
    return inForce(device)
        .map(
            limit ->
                new Remaining(
                    Math.max(0, limit.left() - (limit.burst() ? 0 : reserve)),
                    limit.until() - ledger.now(),
                    limit.burst()));
  }

  private Stream<Journal.Entry> inForce(Device device) {
    return limits.isEmpty()
        ? Stream.empty()
        : limits.getOrDefault(device.server(), Map.of()).values().stream()
            .filter(limit -> limit.until() > ledger.now());
  }

  private long pauseLeft(String name) {
    Journal.Entry pause = pauses.get(name);
    return pause == null ? 0 : Math.max(0, pause.until() - ledger.now());
  }
}
