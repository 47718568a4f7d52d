package dev.pullwise.poll;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.poll.quota.Clocks;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.quota.Quota;
import dev.pullwise.poll.quota.QuotaAllowance;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Asks real devices when the scheduler says so and the quotas allow it. One thread drives it, and
 * others may look on under its lock.
 */
public final class Poller implements AutoCloseable {
  /** Hears of each answer, once the disk has it. */
  public interface Listener {
    void onReading(PollFolder.Reading reading);

    void onFailure(List<String> sensors, String cause);

    /** Called about once a slot, and at most once a second. */
    default void onEstimate(String sensor, double estimate) {}
  }

  static final int MOST_CHARTS = 24;

  /** How long a poller that is to stop waits for the answers that it has paid for. */
  private static final long GRACE_MILLIS = 2000;

  /** How long it waits for a new refresh token to be stored. */
  private static final long TOKEN_GRACE_SECONDS = 15;

  /** How long a single round waits for a quota to have room. */
  private static final long PATIENCE_MILLIS = 60_000;

  private static final long LOOK_MILLIS = 20;

  final PollPlan plan;
  final Ledger ledger;
  final List<DeviceState> links = new ArrayList<>();
  final List<SensorStatus> sensors = new ArrayList<>();
  private final IdentityHashMap<Pool, Decider> deciders = new IdentityHashMap<>();
  private final IdentityHashMap<Pool, List<SensorStatus>> pooled = new IdentityHashMap<>();
  private final PollFolder folder;
  private final Clocks clocks;
  private final Listener listener;
  private final Requests requests;
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private final Set<DeviceState> unread = new LinkedHashSet<>();
  private long nextEstimates = Long.MIN_VALUE;
  private volatile boolean stopping;

  public Poller(PollPlan plan, PollFolder folder, Clocks clocks, Listener listener) {
    this.plan = plan;
    this.folder = folder;
    this.clocks = clocks;
    this.listener = listener;
    ledger = new Ledger(folder.path(), plan.quotas, plan.devices, clocks);
    requests =
        new Requests(plan.devices, ledger, folder, clocks, listener, events::add, this::hear);
    plan.pools.forEach(this::watch);
    Map<String, SensorStatus> byName =
        sensors.stream().collect(toMap(sensor -> sensor.name, sensor -> sensor));
    List<PollFolder.Reading> past = past();
    past.forEach(
        reading ->
            requireNonNull(byName.get(reading.sensor()))
                .add(
                    ledger.now() - Math.max(0, clocks.wall() - reading.wall()), reading.reading()));
    plan.pools.forEach(pool -> decide(pool, past));
  }

  /** Polls for so long, or with null until {@link #stop}. Between slots and answers it sleeps. */
  public void run(@Nullable Duration length) throws InterruptedException {
    long end = length == null ? Long.MAX_VALUE : ledger.now() + length.toMillis();
    while (!stopping && ledger.now() < end) {
      step();
      await(
          Math.min(
              end, deciders.values().stream().mapToLong(Decider::nextSlotAt).min().orElseThrow()));
    }
    for (long last = ledger.now() + GRACE_MILLIS; ledger.now() < last && requests.areOut(); ) {
      await(last);
    }
  }

  /**
   * Reads each device one time, within the quotas, and says whether every sensor gave a reading.
   */
  public boolean once() throws InterruptedException {
    unread.addAll(links);
    for (long end = ledger.now() + PATIENCE_MILLIS;
        !stopping && !unread.isEmpty();
        await(ledger.now() + LOOK_MILLIS)) {
      ledger.tidy();
      for (DeviceState link : List.copyOf(unread)) {
        if (requests.book(link)) {
          ledger.commit();
          requests.send(link);
        } else if (link.ticket.isEmpty()) {
          NextQuery.barred(this, link)
              .filter(bar -> ledger.now() + bar.millis() > end)
              .ifPresent(
                  bar -> {
                    unread.remove(link);
                    link.sensors.forEach(sensor -> sensor.fail(bar.why()));
                    listener.onFailure(
                        link.device.sensors(),
                        "it can be asked in "
                            + Durations.rough(bar.millis())
                            + ". "
                            + StringUtils.chop(bar.why()));
                  });
        }
      }
    }
    return unread.isEmpty() && sensors.stream().allMatch(sensor -> sensor.lastCause.isEmpty());
  }

  /** From any thread. */
  public void stop() {
    stopping = true;
    events.add(() -> {});
  }

  public void liftPauses() {
    ledger.liftPauses();
  }

  /** A sentence for each server that may not be asked now. */
  public List<String> pauses() {
    return links.stream()
        .filter(link -> ledger.pauseLeft(link.device) > 0)
        .collect(groupingBy(link -> link.device.server(), LinkedHashMap::new, toList()))
        .values()
        .stream()
        .map(
            paused ->
                "The server of "
                    + Text.some(
                        paused.stream()
                            .flatMap(link -> link.device.sensors().stream())
                            .map(Text::quote)
                            .toList())
                    + " has asked to be left alone for another "
                    + Durations.rough((double) ledger.pauseLeft(paused.get(0).device))
                    + ". If that is a mistake, start with --lift-pauses.")
        .toList();
  }

  /** The last stored reading of each sensor that has one. */
  public synchronized Map<String, Double> lastReadings() {
    return sensors.stream()
        .filter(sensor -> !sensor.recent.isEmpty())
        .collect(toMap(sensor -> sensor.name, SensorStatus::reading));
  }

  /** Takes the answers that have come, and opens the slots that are due. */
  synchronized void step() {
    for (Runnable event = events.poll(); event != null; event = events.poll()) {
      event.run();
    }
    for (Pool pool : plan.pools) {
      if (deciderOf(pool).isOutOfSlots(ledger.now()) && !requests.areOut()) {
        decide(pool, past());
      }
      if (ledger.now() >= deciderOf(pool).nextSlotAt()) {
        openSlot(deciderOf(pool));
      }
    }
  }

  Decider deciderOf(Pool pool) {
    return requireNonNull(deciders.get(pool));
  }

  double estimate(SensorStatus sensor) {
    return deciderOf(sensor.link.pool).estimate(sensor.index, clocks.wall());
  }

  /** What a quota has room for, or less if the one server under it says so. */
  int left(Quota quota) {
    List<Device> covered = plan.devices.stream().filter(quota::covers).toList();
    int counted = ledger.left(quota);
    return ledger.saidLeft(covered).map(said -> Math.min(counted, said.requests())).orElse(counted);
  }

  @Override
  public void close() {
    links.forEach(link -> link.answer.cancel(true));
    CompletableFuture.allOf(
            plan.devices.stream()
                .map(device -> device.probe().settled())
                .toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, TOKEN_GRACE_SECONDS, TimeUnit.SECONDS)
        .join();
    ledger.close();
  }

  private void watch(Pool pool) {
    List<SensorStatus> own = new ArrayList<>();
    for (int place = 0; place < pool.devices().size(); place++) {
      var link = new DeviceState(pool.devices().get(place), pool, place, ledger.now());
      for (String name : link.device.sensors()) {
        link.sensors.add(
            new SensorStatus(
                name,
                link,
                own.size() + link.sensors.size(),
                sensors.size() + link.sensors.size() < MOST_CHARTS));
      }
      links.add(link);
      own.addAll(link.sensors);
      sensors.addAll(link.sensors);
    }
    pooled.put(pool, own);
  }

  private List<PollFolder.Reading> past() {
    return folder.recent(sensors.stream().map(sensor -> sensor.name).toList());
  }

  private void openSlot(Decider decider) {
    ledger.tidy();
    int[] chosen = decider.choose(ledger.now(), clocks.wall());
    ledger.commit();
    for (DeviceState link :
        Arrays.stream(chosen)
            .mapToObj(sensor -> linkOf(decider.pool, sensor))
            .distinct()
            .toList()) {
      link.askedSlot = decider.known.slot();
      requests.send(link);
    }
    if (ledger.now() >= nextEstimates) {
      nextEstimates = ledger.now() + 1000;
      sensors.stream()
          .filter(sensor -> !Double.isNaN(estimate(sensor)))
          .forEach(sensor -> listener.onEstimate(sensor.name, estimate(sensor)));
    }
  }

  private DeviceState linkOf(Pool pool, int sensor) {
    return requireNonNull(pooled.get(pool)).get(sensor).link;
  }

  private void await(long until) throws InterruptedException {
    Runnable event = events.poll(until - ledger.now(), TimeUnit.MILLISECONDS);
    if (event != null) {
      synchronized (this) {
        event.run();
      }
    }
  }

  private void decide(Pool pool, List<PollFolder.Reading> past) {
    var allowance =
        new QuotaAllowance(
            ledger,
            pool.devices(),
            pool.shares(),
            pool.slotMillis(),
            sensor -> {
              DeviceState link = linkOf(pool, sensor);
              return ledger.now() >= link.restsUntil && requests.book(link);
            });
    deciders.put(pool, new Decider(pool, allowance, past, ledger.now(), clocks.wall()));
  }

  private void hear(DeviceState link, Answer answer) {
    // A step that found no room is tried again.
    if (!answer.goesOn() || NextQuery.barred(this, link).isEmpty()) {
      unread.remove(link);
    }
    if (!answer.hasAReading()) {
      if (answer.pause().isZero() && ledger.pauseLeft(link.device) == 0 && !answer.goesOn()) {
        link.fail(ledger.now());
      }
      return;
    }
    link.failuresInARow = 0;
    for (int at = 0; at < link.sensors.size(); at++) {
      int sensor = link.sensors.get(at).index;
      if (answer.outcomeOf(at).succeeded()) {
        deciderOf(link.pool)
            .hear(sensor, link.askedSlot, clocks.wall(), answer.outcomeOf(at).reading());
      } else {
        deciderOf(link.pool).hearNothingNew(sensor, link.askedSlot);
      }
    }
  }
}
