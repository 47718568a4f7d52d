package dev.pullwise.poll;

import static java.util.stream.Collectors.toMap;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.estimator.Estimator;
import dev.pullwise.model.internal.estimator.History;
import dev.pullwise.model.measure.Quantizer;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Scheduler;
import dev.pullwise.poll.setup.DeviceReader;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The scheduler that {@code compare} runs and the estimate, set on a real clock and taught again
 * from stored readings.
 */
final class Decider {
  /**
   * Slots are counted from here, which leaves room before it for the past and after it for as many
   * again.
   */
  private static final int FIRST_SLOT = 1 << 30;

  private static final int LAST_SLOT = Integer.MAX_VALUE - (1 << 24);

  private final Pool pool;
  final Knowledge known;
  final Scheduler scheduler;
  private final Estimator estimator;
  private final int[] queries;
  private final List<Quantizer> quantizers;
  private final ZoneId zone;
  private final long start;

  /**
   * Starts at a time on the ledger's clock, when the wall clock shows {@code wall}. The past is
   * oldest first.
   */
  Decider(Pool pool, Allowance allowance, List<PollFolder.Reading> past, long start, long wall) {
    this.pool = pool;
    this.start = start;
    Scenario scenario = pool.scenario();
    quantizers = scenario.entries().stream().map(SensorEntry::quantizer).toList();
    zone = pool.zone();
    queries = new int[quantizers.size()];
    known = new Knowledge(queries);
    scheduler =
        pool.schedule()
            .start(
                new Polling(
                    new FleetLinks(scenario.seed(), 0, 1, scenario.roster()),
                    scenario.budget(),
                    allowance,
                    known));
    estimator = Estimator.prepare(scenario.history(scenario.evenRate()), scenario.roster()).get();
    Map<String, Integer> sensors =
        IntStream.range(0, queries.length)
            .boxed()
            .collect(
                toMap(
                    sensor -> DeviceReader.nameOf(scenario.entries().get(sensor)),
                    sensor -> sensor));
    for (PollFolder.Reading reading : past) {
      Integer sensor = sensors.get(reading.sensor());
      double slot = FIRST_SLOT - Math.max(1, (wall - reading.wall()) / pool.slotMillis());
      if (sensor != null && slot >= known.heldSlot(sensor) + 1) {
        known.open((int) slot, timeAt(reading.wall()).getHour());
        known.asked(sensor);
        hear(sensor, (int) slot, reading.wall(), reading.reading());
      }
    }
    known.open(FIRST_SLOT - 1, timeAt(wall).getHour());
  }

  /** Whether its count of slots is about to run out, so that a new one must take over. */
  boolean isOutOfSlots(long now) {
    return (now - start) / pool.slotMillis() >= LAST_SLOT - FIRST_SLOT;
  }

  /** When the slot after the open one begins. */
  long nextSlotAt() {
    return start + (long) Math.ceil((known.slot() + 1 - FIRST_SLOT) * pool.slotMillis());
  }

  /**
   * Opens the slot that holds this time, and gives the sensors to ask. Slots that have passed
   * unseen are skipped.
   */
  int[] choose(long now, long wall) {
    known.open(
        Math.max(known.slot() + 1, FIRST_SLOT + (int) ((now - start) / pool.slotMillis())),
        timeAt(wall).getHour());
    if (pool.schedule() instanceof RivalSchedule) {
      // Turns go on from now: a sensor that has missed some is next, but is not owed them all.
      int most = Arrays.stream(queries).max().orElseThrow();
      Arrays.setAll(queries, sensor -> Math.max(queries[sensor], most - 1));
    }
    int[] chosen = new int[queries.length];
    return Arrays.copyOf(chosen, scheduler.choose(chosen));
  }

  void hear(int sensor, int askedSlot, long wall, double reading) {
    if (known.take(
        scheduler, sensor, askedSlot, quantizers.get(sensor).levelOf(reading), reading)) {
      estimator.delivered(sensor, askedSlot, partOfDay(wall), reading);
    }
  }

  /**
   * For a repeat, or a value that is missing from an answer that had others. Taking it as unchanged
   * keeps it from hurrying its whole link.
   */
  void hearNothingNew(int sensor, int askedSlot) {
    var unused =
        known.take(scheduler, sensor, askedSlot, known.level(sensor), known.reading(sensor));
  }

  /** NaN before the sensor's first reading. */
  double estimate(int sensor, long wall) {
    return estimator.estimate(sensor, known.slot(), partOfDay(wall));
  }

  private int partOfDay(long wall) {
    return timeAt(wall).toSecondOfDay() * History.DAY_PARTS / 86_400;
  }

  private LocalTime timeAt(long wall) {
    return LocalTime.ofInstant(Instant.ofEpochMilli(wall), zone);
  }
}
