package dev.pullwise.poll;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.model.Signal;
import dev.pullwise.poll.mqtt.Publisher;
import dev.pullwise.poll.quota.Clocks;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.quota.Quota;
import dev.pullwise.poll.quota.ServerLimits;
import dev.pullwise.poll.store.Fingerprints;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.poll.store.Reply;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Asks real devices when they are due and the quotas allow it. One thread drives it, and others may
 * look on under its lock.
 */
public final class Poller implements AutoCloseable {
  /** Hears of each answer once the disk has it, and of whatever a user should know. */
  public interface Listener {
    void onReading(PollFolder.Reading reading);

    void onFailure(List<String> sensors, String cause);

    /** May be called from any thread, as may {@link #onRecovery}. */
    void onWarning(String sentence);

    void onRecovery(String sentence);
  }

  static final int MOST_CHARTS = 24;

  /** How long a poller that is to stop waits for the answers that it has paid for. */
  private static final long GRACE_MILLIS = 2000;

  /** How long it waits for a new refresh token to be stored. */
  private static final long TOKEN_GRACE_SECONDS = 15;

  private static final long LOOK_MILLIS = 20;
  private static final long ESTIMATE_MILLIS = 1000;

  final PollPlan plan;
  final Ledger ledger;
  final Listener listener;
  final List<DeviceState> links = new ArrayList<>();
  final List<SensorStatus> sensors = new ArrayList<>();
  final List<PoolState> pools = new ArrayList<>();
  final Requests requests;
  Optional<Publisher> publisher = Optional.empty();

  private final PollFolder folder;
  private final Fingerprints fingerprints;
  private final Clocks clocks;
  private final Asks asks;
  private final Availability availability;
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();

  /** The sensors whose ask is among the events, so that a flood adds no more. */
  private final Set<String> queued = ConcurrentHashMap.newKeySet();

  private long nextEstimates = Long.MIN_VALUE;
  private volatile boolean stopping;

  public Poller(PollPlan plan, PollFolder folder, Clocks clocks, Listener listener) {
    this.plan = plan;
    this.folder = folder;
    this.clocks = clocks;
    this.listener = listener;
    fingerprints = Fingerprints.update(folder.path(), plan.fingerprints, clocks.wall());
    ledger = new Ledger(folder.path(), plan.quotas, plan.devices, clocks);
    requests =
        new Requests(plan.devices, ledger, folder, clocks, listener, events::add, this::hear);
    for (Pool pool : plan.pools) {
      var state = new PoolState(pool, plan.devices, ledger, requests, MOST_CHARTS - sensors.size());
      pools.add(state);
      links.addAll(state.links);
      sensors.addAll(state.sensors);
    }
    List<PollFolder.Reading> past = past();
    recall(past);
    pools.forEach(pool -> pool.decideFrom(past, clocks.wall()));
    asks = new Asks(ledger, links);
    availability = new Availability(this);
  }

  /** Starts to publish and to take asks by MQTT, if the scenario names a broker. */
  public synchronized void publish() {
    publisher =
        plan.broker()
            .map(broker -> new Publisher(broker, plan.entities, folder, new FromTheBroker()));
    availability.check();
    sensors.forEach(this::publishLatest);
    publisher.ifPresent(Publisher::start);
  }

  /** Polls for so long, or with null until {@link #stop}. Between slots and answers it sleeps. */
  public void run(@Nullable Duration length) throws InterruptedException {
    long end = length == null ? Long.MAX_VALUE : ledger.now() + length.toMillis();
    while (!stopping && ledger.now() < end) {
      await(Math.min(end, step()));
    }
    for (long last = ledger.now() + GRACE_MILLIS; ledger.now() < last && requests.areOut(); ) {
      await(last);
    }
    availability.check();
    asks.giveUp();
  }

  /** Reads each device one time, within the quotas, in place of running. */
  public List<Reply> once() throws InterruptedException {
    var replies = new CompletableFuture<List<Reply>>();
    asks.addRound(replies);
    while (!stopping && !replies.isDone()) {
      ledger.tidy();
      askOutOfTurn(asks::dueAt);
      await(ledger.now() + LOOK_MILLIS);
      asks.settle();
    }
    asks.giveUp();
    availability.check();
    return replies.join();
  }

  /** From any thread: has the running poller read each device one time. */
  public CompletableFuture<List<Reply>> askAll() {
    var replies = new CompletableFuture<List<Reply>>();
    events.add(() -> asks.addRound(replies));
    return replies;
  }

  /** From any thread: has the running poller read a sensor now, or as soon as it may. */
  void ask(String name) {
    if (queued.add(name)) {
      events.add(
          () -> {
            queued.remove(name);
            sensors.stream()
                .filter(sensor -> sensor.name.equals(name))
                .flatMap(sensor -> asks.add(sensor.link).stream())
                .forEach(
                    holdup ->
                        listener.onWarning(
                            Text.quote(name) + " was asked for, but " + holdup.asCause() + "."));
          });
    }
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
    ToLongFunction<Device> left =
        device -> Math.max(ledger.servers().pauseLeft(device), ledger.servers().spentFor(device));
    return plan.devices.stream()
        .filter(device -> left.applyAsLong(device) > 0)
        .collect(groupingBy(Device::server, LinkedHashMap::new, toList()))
        .values()
        .stream()
        .map(
            paused ->
                "The server of "
                    + Text.some(
                        paused.stream()
                            .flatMap(device -> device.sensors().stream())
                            .map(Text::quote)
                            .toList())
                    + " has asked to be left alone for another "
                    + Durations.rough((double) left.applyAsLong(paused.get(0)))
                    + ". If that is a mistake, start with --lift-pauses.")
        .toList();
  }

  /** Takes the answers that have come, asks whatever is due, and returns when it is next needed. */
  synchronized long step() {
    for (Runnable event = events.poll(); event != null; event = events.poll()) {
      event.run();
    }
    ledger.tidy();
    asks.settle();
    long next = askOutOfTurn(link -> Math.min(asks.dueAt(link), link.dueAt()));
    for (PoolState pool : pools) {
      if (pool.decider().isOutOfSlots(ledger.now()) && !requests.areOut()) {
        pool.decideFrom(past(), clocks.wall());
      }
      pool.slowdown.check().ifPresent(listener::onWarning);
      if (ledger.now() >= pool.decider().nextSlotAt()) {
        pool.openSlot(clocks.wall());
      }
      next = Math.min(next, pool.decider().nextSlotAt());
    }
    availability.check();
    if (publisher.isPresent() && ledger.now() >= nextEstimates) {
      nextEstimates = ledger.now() + ESTIMATE_MILLIS;
      sensors.stream()
          .filter(sensor -> sensor.isOnline(ledger.now()))
          .forEach(this::publishEstimate);
    }
    return next;
  }

  PoolState poolOf(DeviceState link) {
    return pools.stream().filter(pool -> pool.has(link)).findFirst().orElseThrow();
  }

  double estimate(SensorStatus sensor) {
    double guess = poolOf(sensor.link).decider().estimate(sensor.index, clocks.wall());
    return sensor.entry().sensor().truth().signal() == Signal.COUNTER
        ? Math.max(guess, sensor.reading())
        : guess;
  }

  /** What a quota has room for, or less if the one server under it says so. */
  int left(Quota quota) {
    return ledger
        .servers()
        .remaining(plan.devices.stream().filter(quota::covers).toList())
        .filter(left -> !left.isBurst())
        .mapToInt(ServerLimits.Remaining::requests)
        .reduce(ledger.left(quota), Math::min);
  }

  @Override
  public void close() {
    links.forEach(link -> link.answer.cancel(true));
    publisher.ifPresent(Publisher::close);
    CompletableFuture.allOf(
            plan.devices.stream()
                .map(device -> device.probe().settled())
                .toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, TOKEN_GRACE_SECONDS, TimeUnit.SECONDS)
        .join();
    ledger.close();
  }

  private List<PollFolder.Reading> past() {
    return folder.recent(sensors.stream().map(sensor -> sensor.name).toList()).stream()
        .filter(fingerprints::stillHolds)
        .toList();
  }

  private void recall(List<PollFolder.Reading> past) {
    Map<String, List<PollFolder.Reading>> bySensor =
        past.stream().collect(groupingBy(PollFolder.Reading::sensor));
    sensors.forEach(
        sensor ->
            sensor.recall(
                bySensor.getOrDefault(sensor.name, List.of()), ledger.now(), clocks.wall()));
    Map<String, Integer> failures =
        folder.failuresSince(sensors.stream().flatMap(sensor -> sensor.latest().stream()).toList());
    sensors.forEach(sensor -> sensor.failuresInARow = failures.getOrDefault(sensor.name, 0));
  }

  /**
   * Asks the devices that are due whatever the policy says, the longest due first. Returns when the
   * next one is.
   */
  private long askOutOfTurn(ToLongFunction<DeviceState> dueAt) {
    long now = ledger.now();
    long next = Long.MAX_VALUE;
    List<DeviceState> due = new ArrayList<>();
    for (DeviceState link : links) {
      long at = link.ticket.isPresent() ? Long.MAX_VALUE : dueAt.applyAsLong(link);
      if (at <= now) {
        due.add(link);
      } else {
        next = Math.min(next, at);
      }
    }
    due.sort(Comparator.comparingLong(dueAt));
    for (DeviceState link : due) {
      if (poolOf(link).bookOutOfTurn(link)) {
        asks.booked(link);
      } else {
        next =
            Math.min(
                next,
                now
                    + Math.max(
                        LOOK_MILLIS,
                        Holdup.byLimits(ledger, link.device).map(Holdup::millis).orElse(0L)));
      }
    }
    requests.sendBooked();
    return next;
  }

  private void await(long until) throws InterruptedException {
    Runnable event = events.poll(until - ledger.now(), TimeUnit.MILLISECONDS);
    if (event != null) {
      synchronized (this) {
        event.run();
      }
    }
  }

  /** Takes the end of a query, with those of its sensors that have a new reading. */
  private void hear(DeviceState link, Answer answer, List<SensorStatus> renewed) {
    if (!answer.pause().isZero() || ledger.servers().spentFor(link.device) > 0) {
      poolOf(link).slowdown.lookSoon();
    }
    // A step that found no room is tried again.
    if (answer.goesOn() && Holdup.byLimits(ledger, link.device).isPresent()) {
      return;
    }
    asks.answered(link);
    if (answer.hasAReading()) {
      link.failuresInARow = 0;
      poolOf(link).hear(link, renewed);
      renewed.forEach(this::publishLatest);
    } else {
      link.fail(
          ledger.now(),
          !answer.pause().isZero(),
          links.stream()
              .anyMatch(
                  other ->
                      other.failuresInARow == 0
                          && !other.equals(link)
                          && !Collections.disjoint(
                              ledger.quotasOf(other.device), ledger.quotasOf(link.device))));
    }
  }

  /** The estimate goes first, so that a counter's is never under the reading beside it. */
  private void publishLatest(SensorStatus sensor) {
    sensor
        .latest()
        .ifPresent(
            reading -> {
              publishEstimate(sensor);
              publisher.ifPresent(broker -> broker.reading(reading));
            });
  }

  private void publishEstimate(SensorStatus sensor) {
    publisher.ifPresent(
        broker -> {
          double estimate = estimate(sensor);
          if (!Double.isNaN(estimate)) {
            broker.estimate(sensor.name, estimate, sensor.reading());
          }
        });
  }

  private final class FromTheBroker implements Publisher.Listener {
    @Override
    public void onAsk(String name) {
      ask(name);
    }

    @Override
    public void onWarning(String sentence) {
      listener.onWarning(sentence);
    }

    @Override
    public void onRecovery(String sentence) {
      listener.onRecovery(sentence);
    }
  }
}
