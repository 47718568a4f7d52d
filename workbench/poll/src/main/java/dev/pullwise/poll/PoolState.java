package dev.pullwise.poll;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dev.pullwise.model.plan.RetrySchedule;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.quota.QuotaAllowance;
import dev.pullwise.poll.setup.DeviceReader;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.sensing.device.Device;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One pool as it is polled: its devices and sensors, the policy that chooses among them, and the
 * check of its pace.
 */
final class PoolState {
  final List<DeviceState> links = new ArrayList<>();
  final List<SensorStatus> sensors = new ArrayList<>();
  final Slowdown slowdown;

  private final Pool pool;
  private final Ledger ledger;
  private final Requests requests;
  private final QuotaAllowance allowance;
  private @Nullable Decider decider;

  /**
   * A timer doesn't look at what is left, so it gives up a turn for each query that was sent out of
   * turn.
   */
  private int turnsOwed;

  /** The first so many of its sensors get a chart. */
  PoolState(Pool pool, List<Device> allDevices, Ledger ledger, Requests requests, int charts) {
    this.pool = pool;
    this.ledger = ledger;
    this.requests = requests;
    allowance =
        new QuotaAllowance(
            ledger, pool.devices(), pool.shares(), pool.slotMillis(), this::takesATurn);
    Map<String, List<Device>> byServer = allDevices.stream().collect(groupingBy(Device::server));
    for (Device device : pool.devices()) {
      List<Device> neighbours = byServer.getOrDefault(device.server(), List.of());
      long spacing =
          neighbours.size()
              * neighbours.stream().mapToLong(each -> each.minGap().toMillis()).max().orElse(0);
      boolean tellsItsTime =
          pool
              .scenario()
              .entries()
              .subList(sensors.size(), sensors.size() + device.sensors().size())
              .stream()
              .allMatch(DeviceReader::tellsItsTime);
      Optional<Refreshes> refreshes =
          tellsItsTime
              ? Optional.of(
                  new Refreshes(
                      pool.waitMillis(),
                      (double) pool.tightest().per().toMillis(),
                      allowance::hasOneToSpare))
              : Optional.empty();
      var link = new DeviceState(device, pool, links.size(), refreshes, ledger.now());
      for (String name : device.sensors()) {
        var sensor = new SensorStatus(name, link, sensors.size(), sensors.size() < charts, spacing);
        link.sensors.add(sensor);
        sensors.add(sensor);
      }
      links.add(link);
    }

    slowdown = new Slowdown(ledger, links, allowance);
  }

  Pool pool() {
    return pool;
  }

  boolean has(DeviceState link) {
    int first = link.sensors.get(0).index;
    return first < sensors.size() && sensors.get(first).link.equals(link);
  }

  Decider decider() {
    return requireNonNull(decider);
  }

  /** Starts the policy and the estimate afresh, from the stored readings. */
  void decideFrom(List<PollFolder.Reading> past, long wall) {
    decider = new Decider(pool, allowance, past, ledger.now(), wall);
  }

  void openSlot(long wall) {
    for (int sensor : decider().choose(ledger.now(), wall)) {
      if (requests.isBooked(sensors.get(sensor).link)) {
        decider().known.asked(sensor);
        sensors.get(sensor).link.askedSlot = decider().known.slot();
      }
    }
    requests.sendBooked();
  }

  /** Books a query that the policy has not chosen, if the limits allow it. */
  boolean bookOutOfTurn(DeviceState link) {
    if (!requests.book(link)) {
      return false;
    }
    link.askedSlot = decider().known.slot();
    boolean isATimer =
        pool.schedule() instanceof RivalSchedule || pool.schedule() instanceof RetrySchedule;
    if (isATimer) {
      turnsOwed = Math.min(links.size(), turnsOwed + 1);
    }
    // A timer takes the first as the device's turn. Counting more would leave the others' order to
    // ties.
    if (!isATimer || link.requests == 0) {
      link.sensors.forEach(sensor -> decider().known.asked(sensor.index));
    }
    return true;
  }

  /** Tells the policy of an answer, in which these sensors had a new reading. */
  void hear(DeviceState link, List<SensorStatus> renewed) {
    for (SensorStatus sensor : link.sensors) {
      if (renewed.contains(sensor)) {
        decider()
            .hear(
                sensor.index,
                link.askedSlot,
                sensor.latest().orElseThrow().wall(),
                sensor.reading());
      } else {
        decider().hearNothingNew(sensor.index, link.askedSlot);
      }
    }
  }

  private boolean takesATurn(int sensor) {
    if (turnsOwed > 0) {
      turnsOwed--;
      return true;
    }
    DeviceState link = sensors.get(sensor).link;
    return link.isOpenToThePolicy(ledger.now()) && requests.book(link);
  }
}
