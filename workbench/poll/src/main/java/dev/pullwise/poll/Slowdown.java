package dev.pullwise.poll;

import dev.pullwise.files.Durations;
import dev.pullwise.poll.Holdup.Reason;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.quota.QuotaAllowance;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Notices when a pool's devices are asked at under half of what their quotas allow, and finds the
 * reason.
 */
final class Slowdown {
  /**
   * The pace is measured over the time for so many queries, for two to each device, and at least so
   * long.
   */
  private static final int QUERIES = 6;

  private static final long LEAST_MILLIS = 5000;
  private static final int SAMPLES = 12;

  /** The log repeats a reason only after so many stretches of measuring without it. */
  private static final int QUIET_STRETCHES = 10;

  /** The requests sent up to a moment, and how many devices each reason held back then. */
  private record Sample(long at, long requests, Map<Reason, Integer> held) {}

  private final Ledger ledger;
  private final List<DeviceState> links;
  private final Pool pool;
  private final QuotaAllowance allowance;
  private final long stretch;
  private final Deque<Sample> samples = new ArrayDeque<>();
  private final Map<Reason, Long> lastSeen = new EnumMap<>(Reason.class);
  private Optional<Reason> reason = Optional.empty();
  private long heldUntil;
  private boolean hasNews;

  Slowdown(Ledger ledger, List<DeviceState> links, QuotaAllowance allowance) {
    this.ledger = ledger;
    this.links = links;
    this.allowance = allowance;
    pool = links.get(0).pool;
    stretch =
        (long)
            Math.max(
                (double) LEAST_MILLIS,
                Math.max(QUERIES / pool.allowedRate(), 2 * pool.waitMillis()));
  }

  Optional<Reason> reason() {
    return reason;
  }

  Optional<String> sentence() {
    long wait = heldUntil - ledger.now();
    return reason.map(
        why ->
            "poll asks at under half of what the quota of "
                + pool.tightest()
                + " allows. "
                + why.sentence
                + (wait > 0 ? " No query can go for " + Durations.rough((double) wait) + "." : ""));
  }

  /**
   * A server has said something that may stop the queries, which should not wait for the next look.
   */
  void lookSoon() {
    hasNews = true;
  }

  /** Looks again if it is time to, and gives a sentence for the log if there is a new reason. */
  Optional<String> check() {
    long now = ledger.now();
    if (!samples.isEmpty() && now - samples.getLast().at() < stretch / SAMPLES && !hasNews) {
      return Optional.empty();
    }
    hasNews = false;
    Map<Reason, Integer> held = new EnumMap<>(Reason.class);
    long soonest = Long.MAX_VALUE;
    Optional<Reason> throttle = throttle();
    for (DeviceState link : links) {
      Optional<Holdup> holdup =
          link.ticket.isEmpty()
              ? Holdup.of(ledger, link)
              : Optional.of(
                      new Holdup(
                          link.device.minGap().isZero() ? Reason.SLOW_ANSWERS : Reason.MIN_GAP,
                          0,
                          ""))
                  .filter(out -> now - link.sentAt >= pool.slotMillis());
      holdup
          .map(Holdup::reason)
          .or(() -> throttle)
          .ifPresent(why -> held.merge(why, 1, Integer::sum));
      soonest = Math.min(soonest, holdup.map(Holdup::millis).orElse(0L));
    }
    samples.addLast(new Sample(now, links.stream().mapToLong(link -> link.requests).sum(), held));
    while (samples.stream()
        .skip(1)
        .findFirst()
        .filter(second -> now - second.at() >= stretch)
        .isPresent()) {
      samples.removeFirst();
    }
    heldUntil = soonest > stretch / 2 ? now + soonest : now;
    reason = heldUntil > now ? commonest(List.of(samples.getLast())) : measured(now, soonest);
    return reason.flatMap(
        why -> {
          Long before = lastSeen.put(why, now);
          return before == null || now - before > QUIET_STRETCHES * stretch
              ? sentence()
              : Optional.empty();
        });
  }

  private Optional<Reason> measured(long now, long soonest) {
    long length = now - samples.getFirst().at();
    boolean isSlow =
        length >= stretch
            && (double) (samples.getLast().requests() - samples.getFirst().requests())
                < length * pool.allowedRate() / 2;
    if (!isSlow) {
      // A long holdup that is nearly over is still the reason.
      return reason.filter(
          why ->
              length < stretch
                  && soonest > 0
                  && samples.getLast().held().getOrDefault(why, 0) == links.size());
    }
    return commonest(samples).or(() -> Optional.of(Reason.POLICY));
  }

  /** What keeps the policy's pace well under the quota's, if anything does. */
  private Optional<Reason> throttle() {
    double mostOfIt = 0.75 * pool.allowedRate();
    if (pool.devices().size() / pool.waitMillis() < mostOfIt) {
      return Optional.of(Reason.SLOTS);
    }
    if (allowance.reportedRate() < Math.min(mostOfIt, allowance.countedRate())) {
      return Optional.of(Reason.SERVER_COUNT);
    }
    return Optional.of(Reason.SPENT).filter(spent -> allowance.countedRate() < mostOfIt);
  }

  /** What has held devices back most, if they were held back for a third of the time. */
  private Optional<Reason> commonest(Collection<Sample> among) {
    Map<Reason, Integer> held = new EnumMap<>(Reason.class);
    among.forEach(
        sample -> sample.held().forEach((why, devices) -> held.merge(why, devices, Integer::sum)));
    return 3 * held.values().stream().mapToInt(devices -> devices).sum()
            < among.size() * links.size()
        ? Optional.empty()
        : held.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }
}
