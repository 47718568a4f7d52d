package dev.pullwise.poll;

import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.store.Reply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The readings that users have asked for, by MQTT or by {@code --once}. Any number of asks for a
 * device make one query. Beside a running policy they get half of the device's even share at most,
 * so that many asks can't use up another sensor's queries.
 */
final class Asks {
  /** How long {@code --once} waits for a device to be free. */
  private static final long PATIENCE_MILLIS = 60_000;

  /**
   * So many asks may come at once, or a quarter of the device's share of its quota if that is less.
   */
  private static final int MOST_AT_ONCE = 10;

  /** One reading of every device, with the replies that have come. */
  private record Round(
      long deadline, Map<DeviceState, List<Reply>> replies, CompletableFuture<List<Reply>> done) {}

  private final Ledger ledger;
  private final List<DeviceState> links;
  private final Set<DeviceState> wanted = new HashSet<>();
  private final List<Round> rounds = new ArrayList<>();

  /** When each device's share will have paid for the asks so far. */
  private final Map<DeviceState, Long> paidUpAt = new HashMap<>();

  Asks(Ledger ledger, List<DeviceState> links) {
    this.ledger = ledger;
    this.links = links;
  }

  /** Gives what keeps a new ask waiting, if anything does. */
  Optional<Holdup> add(DeviceState link) {
    return wanted.add(link) && link.ticket.isEmpty() ? holdup(link) : Optional.empty();
  }

  void addRound(CompletableFuture<List<Reply>> done) {
    wanted.addAll(links);
    rounds.add(new Round(ledger.now() + PATIENCE_MILLIS, new HashMap<>(), done));
  }

  /** When the device may be asked for a user, or {@link Refreshes#NEVER} if none is waiting. */
  long dueAt(DeviceState link) {
    if (!wanted.contains(link)) {
      return Refreshes.NEVER;
    }
    double share = link.pool.tightest().per().toMillis() / link.pool.waitMillis();
    long ahead = (long) Math.max(0, Math.min(MOST_AT_ONCE, share / 4) - 1);
    return paidUpAt.getOrDefault(link, 0L) - ahead * priceOf(link);
  }

  /** A query has been booked outside the policy's choice. */
  void booked(DeviceState link) {
    if (dueAt(link) <= ledger.now()) {
      paidUpAt.put(link, Math.max(ledger.now(), paidUpAt.getOrDefault(link, 0L)) + priceOf(link));
    }
  }

  /** Any query's end serves all who wait for the device. */
  void answered(DeviceState link) {
    wanted.remove(link);
    for (Round round : rounds) {
      round
          .replies()
          .putIfAbsent(
              link,
              link.sensors.stream()
                  .map(
                      sensor ->
                          sensor
                              .latest()
                              .filter(any -> sensor.lastCause.isEmpty())
                              .map(Reply::of)
                              .orElse(Reply.failed(sensor.name, sensor.lastCause)))
                  .toList());
    }
  }

  /**
   * Ends the rounds that are whole. A device that can't be asked in time gives the reason as its
   * reply.
   */
  void settle() {
    for (Round round : rounds) {
      for (DeviceState link : links) {
        if (link.ticket.isEmpty() && !round.replies().containsKey(link)) {
          wanted.add(link);
          holdup(link)
              .filter(holdup -> ledger.now() + holdup.millis() > round.deadline())
              .ifPresent(
                  holdup -> {
                    wanted.remove(link);
                    round.replies().put(link, failures(link, holdup.asCause()));
                  });
        }
      }
    }
    rounds.stream().filter(round -> round.replies().size() == links.size()).forEach(this::end);
    rounds.removeIf(round -> round.done().isDone());
  }

  /** Ends every round with what it has. */
  void giveUp() {
    rounds.forEach(this::end);
    rounds.clear();
  }

  private void end(Round round) {
    round
        .done()
        .complete(
            links.stream()
                .flatMap(
                    link ->
                        round
                            .replies()
                            .getOrDefault(link, failures(link, "the poller was stopped first"))
                            .stream())
                .toList());
  }

  private static List<Reply> failures(DeviceState link, String cause) {
    return link.sensors.stream().map(sensor -> Reply.failed(sensor.name, cause)).toList();
  }

  private Optional<Holdup> holdup(DeviceState link) {
    return Holdup.longest(
        Stream.concat(
            Holdup.byLimits(ledger, link.device).stream(),
            Stream.of(
                new Holdup(
                    Holdup.Reason.SPENT,
                    dueAt(link) - ledger.now(),
                    "It was asked for so often that the rest of its share is kept for later."))));
  }

  private static long priceOf(DeviceState link) {
    return (long) (2 * link.pool.waitMillis());
  }
}
