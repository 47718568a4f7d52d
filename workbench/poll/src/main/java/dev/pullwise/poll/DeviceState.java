package dev.pullwise.poll;

import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * One device as the poller asks it: the query that is out, its rest after failures, and when it is
 * due whatever the policy says.
 */
final class DeviceState {
  /** A device that keeps failing is still tried once in so many of its usual waits. */
  private static final double LONGEST_WAITS = 10;

  /**
   * The failure after which it rests for one whole wait. Each one before halves that, and each one
   * after doubles it.
   */
  private static final int WHOLE_WAIT_AFTER = 4;

  /** So many devices may be asked at the very start. The others follow over one usual wait. */
  private static final int AT_THE_START = 10;

  /**
   * A reading is renewed once only this share of its life is left, so that a healthy sensor never
   * goes offline.
   */
  static final double LAST_PART = 0.1;

  final Device device;
  final Pool pool;
  final List<SensorStatus> sensors = new ArrayList<>();

  /** Present if its answers say when each reading was taken. */
  final Optional<Refreshes> refreshes;

  /** The ledger's ticket for the request that is out, if one is. */
  Optional<Ledger.Ticket> ticket = Optional.empty();

  /** Where and when that request went, and in which slot its query was chosen. */
  String server = "";

  long sentAt;
  int askedSlot;

  /** The requests that its query has taken so far. */
  int steps;

  long requests;
  int failuresInARow;
  long restsUntil;
  CompletableFuture<Answer> answer = new CompletableFuture<>();

  /** It has this place among its pool's devices. */
  DeviceState(Device device, Pool pool, int place, Optional<Refreshes> refreshes, long now) {
    this.device = device;
    this.pool = pool;
    this.refreshes = refreshes;
    restsUntil =
        now
            + (long)
                (pool.waitMillis() * Math.max(0, place + 1 - AT_THE_START) / pool.devices().size());
  }

  /**
   * Backs off from the moment of a failure. A request that hung has also held a place in its quotas
   * and in its server's queue, and the others get that time back.
   *
   * @param refused whether the server asked for a pause, which no retry sooner than a timer's would
   *     help
   * @param othersGain whether a working device could use what this one leaves
   */
  void fail(long now, boolean refused, boolean othersGain) {
    failuresInARow++;
    double waits =
        Math.max(
            refused ? 1 : 0,
            failuresInARow == 1 ? 0 : Math.pow(2, failuresInARow - WHOLE_WAIT_AFTER));
    if (!othersGain && !refused) {
      restsUntil = sentAt + (long) (Math.min(1, waits) * pool.waitMillis());
      return;
    }
    double held = (double) Math.min(now - sentAt, device.timeout().toMillis());
    double shortest =
        pool.shares().keySet().stream()
            .mapToDouble(quota -> (double) quota.per().toMillis())
            .min()
            .orElseThrow();
    restsUntil =
        now
            + (long)
                (Math.min(othersGain ? LONGEST_WAITS : 1, waits) * pool.waitMillis()
                    + Math.min(failuresInARow, WHOLE_WAIT_AFTER)
                        * held
                        * (1 + pool.waitMillis() / shortest));
  }

  /**
   * Whether the policy may choose it now. It may not while the service's own times say when to ask.
   */
  boolean isOpenToThePolicy(long now) {
    return now >= restsUntil
        && refreshes
            .map(known -> known.dueAt() == Refreshes.NEVER && known.nothingNewFor(now) <= 0)
            .orElse(true);
  }

  /**
   * When it is asked even if the policy doesn't choose it: at the start, after a refresh, after a
   * failure, or before a reading goes stale.
   */
  long dueAt() {
    long due = refreshes.map(Refreshes::dueAt).orElse(Refreshes.NEVER);
    boolean startsWithoutAReading =
        requests == 0
            && sensors.stream()
                .anyMatch(sensor -> sensor.recent.isEmpty() || sensor.failuresInARow > 0);
    if (failuresInARow > 0 || startsWithoutAReading) {
      due = Math.min(due, sentAt + (long) pool.waitMillis());
    }
    for (SensorStatus sensor : sensors) {
      long renewal = sensor.staleAt() - (long) (LAST_PART * sensor.freshFor());
      due = !sensor.recent.isEmpty() && renewal > sentAt ? Math.min(due, renewal) : due;
    }
    return Math.max(due, Math.max(restsUntil, sentAt + (long) pool.slotMillis()));
  }
}
