package dev.pullwise.poll;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.pullwise.files.Durations;
import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.poll.quota.Clocks;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.quota.QuotaPace;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Asks real devices when the scheduler says so and the quotas allow it. One thread drives it, and
 * others may look on under its lock.
 */
public final class Poller implements AutoCloseable {
  /** Hears of each answer, once the disk has it. */
  public interface Listener {
    void onReading(PollFolder.Reading reading);

    void onFailure(String sensor, String cause);
  }

  /** How long a poller that is to stop waits for the answers that it has paid for. */
  private static final long GRACE_MILLIS = 2000;

  final PollPlan plan;
  final Ledger ledger;
  final List<Watched> sensors;
  Decider decider;
  private final PollFolder folder;
  private final Clocks clocks;
  private final Listener listener;
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private volatile boolean stopping;

  public Poller(PollPlan plan, PollFolder folder, Clocks clocks, Listener listener) {
    this.plan = plan;
    this.folder = folder;
    this.clocks = clocks;
    this.listener = listener;
    sensors = plan.devices().stream().map(Watched::new).toList();
    ledger = new Ledger(folder.path(), plan.quotas(), clocks);
    Map<String, Watched> byName =
        sensors.stream().collect(toMap(sensor -> sensor.device.name(), sensor -> sensor));
    List<PollFolder.Reading> past = folder.recent(List.copyOf(byName.keySet()));
    past.forEach(
        reading ->
            requireNonNull(byName.get(reading.sensor()))
                .add(
                    ledger.now() - Math.max(0, clocks.wall() - reading.wall()), reading.reading()));
    decider = decider(past);
  }

  /** Polls for so long, or with null until {@link #stop}. Between slots and answers it sleeps. */
  public void run(@Nullable Duration length) throws InterruptedException {
    long end = length == null ? Long.MAX_VALUE : ledger.now() + length.toMillis();
    while (!stopping && ledger.now() < end) {
      step();
      await(Math.min(end, decider.nextSlotAt()));
    }
    stopping = true;
    for (long last = ledger.now() + GRACE_MILLIS;
        ledger.now() < last && sensors.stream().anyMatch(sensor -> sensor.ticket.isPresent()); ) {
      await(last);
    }
  }

  /** From any thread. */
  public void stop() {
    stopping = true;
    events.add(() -> {});
  }

  /** Takes the answers that have come, and opens a slot if one is due. */
  synchronized void step() {
    for (Runnable event = events.poll(); event != null; event = events.poll()) {
      event.run();
    }
    if (decider.isOutOfSlots(ledger.now())
        && sensors.stream().allMatch(sensor -> sensor.ticket.isEmpty())) {
      decider = decider(folder.recent(plan.devices().stream().map(Device::name).toList()));
    }
    if (ledger.now() >= decider.nextSlotAt()) {
      ledger.tidy();
      int[] chosen = decider.choose(ledger.now(), clocks.wall());
      ledger.commit();
      for (int sensor : chosen) {
        sensors.get(sensor).askedSlot = decider.known.slot();
        send(sensor);
      }
    }
  }

  /** 0 or less unless the sensor's server has asked for a pause. */
  long pauseLeft(Watched sensor) {
    return ledger.pauseLeft(sensor.device.name());
  }

  @Override
  public void close() {
    sensors.forEach(sensor -> sensor.read.cancel(true));
    ledger.close();
  }

  private void await(long until) throws InterruptedException {
    Runnable event = events.poll(until - ledger.now(), TimeUnit.MILLISECONDS);
    if (event != null) {
      synchronized (this) {
        event.run();
      }
    }
  }

  private Decider decider(List<PollFolder.Reading> past) {
    var pace = new QuotaPace(ledger, plan.scenario().slotDuration().toNanos() / 1e6);
    var allowance =
        new Allowance() {
          @Override
          public boolean take(int replication, int sensor) {
            return book(sensors.get(sensor));
          }

          @Override
          public double affordable(int replication) {
            return pace.affordable();
          }

          @Override
          public double slotsLeft() {
            return pace.slotsLeft();
          }

          @Override
          public boolean expires() {
            return true;
          }
        };
    return new Decider(plan, allowance, past, ledger.now(), clocks.wall());
  }

  private boolean book(Watched sensor) {
    if (sensor.ticket.isPresent() || pauseLeft(sensor) > 0) {
      return false;
    }
    sensor.ticket = ledger.book(sensor.device.timeout());
    return sensor.ticket.isPresent();
  }

  private void send(int sensor) {
    Watched watched = sensors.get(sensor);
    watched.queries++;
    watched.read = watched.device.read();
    var unused = watched.read.thenAccept(answer -> events.add(() -> take(sensor, answer)));
  }

  private void take(int index, Answer answer) {
    Watched sensor = sensors.get(index);
    String name = sensor.device.name();
    if (!answer.pause().isZero()) {
      plan.devices().stream()
          .filter(sensor.device::sharesServerWith)
          .forEach(device -> ledger.pause(device.name(), answer.pause()));
    }
    ledger.end(sensor.ticket.orElseThrow());
    sensor.ticket = OptionalLong.empty();
    if (answer.succeeded()) {
      var reading = new PollFolder.Reading(clocks.wall(), name, answer.reading());
      folder.add(reading);
      sensor.add(ledger.now(), answer.reading());
      decider.hear(index, sensor.askedSlot, answer.reading());
      listener.onReading(reading);
    } else if (answer.redirected() && !stopping && book(sensor)) {
      ledger.commit();
      send(index);
    } else {
      String cause =
          answer.cause()
              + (answer.pause().isZero()
                  ? ""
                  : ", and a pause of " + Durations.rough((double) answer.pause().toMillis()));
      folder.addFailure(clocks.wall(), name, cause);
      sensor.fail(cause);
      listener.onFailure(name, cause);
    }
  }
}
