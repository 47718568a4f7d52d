package dev.pullwise.poll;

import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * One device as the poller asks it: the query that is out, and how long it is left alone after
 * failures.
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

  final Device device;
  final Pool pool;
  final List<SensorStatus> sensors = new ArrayList<>();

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
  DeviceState(Device device, Pool pool, int place, long now) {
    this.device = device;
    this.pool = pool;
    restsUntil =
        now + (long) (waitMillis() * Math.max(0, place + 1 - AT_THE_START) / pool.devices().size());
  }

  /**
   * Backs off from the moment of a failure. A request that hung has also held a place in its quotas
   * and in its server's queue, and the others get that time back.
   */
  void fail(long now) {
    failuresInARow++;
    double held = (double) Math.min(now - sentAt, device.timeout().toMillis());
    double shortest =
        pool.shares().keySet().stream()
            .mapToDouble(quota -> (double) quota.per().toMillis())
            .min()
            .orElseThrow();
    double waits =
        failuresInARow == 1
            ? 0
            : Math.min(LONGEST_WAITS, Math.pow(2, failuresInARow - WHOLE_WAIT_AFTER));
    restsUntil =
        now
            + (long)
                (waits * waitMillis()
                    + Math.min(failuresInARow, WHOLE_WAIT_AFTER)
                        * held
                        * (1 + waitMillis() / shortest));
  }

  private double waitMillis() {
    return pool.evenWait() * pool.slotMillis();
  }
}
